from studies.blocks import run_modules

# The synthetic weather is an input of the examples: it is written again only when named.
run_modules("studies", skipped=["synthetic_weather"])
