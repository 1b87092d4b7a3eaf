"""The two simplified methods of Borzacchiello (2021), which differ only in their options."""
