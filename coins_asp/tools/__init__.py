"""What the commands other than `solve` do, one folder or file each, and what they share."""
