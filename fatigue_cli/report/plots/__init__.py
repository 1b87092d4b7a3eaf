"""The report's figures. Lines differ in dash and marker, so that they read in greyscale."""
