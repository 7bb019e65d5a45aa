"""Running a configuration of the official validator, sysunite/coins-2-validator.

`config` reads the YAML, `graphs` fills the graphs as it says, `steps` gives each step its flags,
`jobs` runs one container, and `reports` writes the official JSON and XML.
"""
