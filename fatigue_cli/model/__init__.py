"""From a Case and its files to the arrays that every method works on."""
