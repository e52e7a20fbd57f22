"""Small tools that every layer uses: errors, files, YAML and the writing of numbers."""
