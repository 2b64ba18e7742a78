"""Where samples come from: known functions, files and partial waves."""
