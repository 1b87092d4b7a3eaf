from fatigue_cli.cli.main import main

main()
