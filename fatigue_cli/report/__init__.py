"""The result document and the forms it is written in."""
