"""The verbs. The command line, the Python API and the HTTP API all call these."""
