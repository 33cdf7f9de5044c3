"""Load and check the data: rules files, tables and grammars."""
