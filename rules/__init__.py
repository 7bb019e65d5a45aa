"""The rules, profiles and messages of coins-asp. Data only."""
