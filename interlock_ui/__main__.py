from interlock_ui.cli.main import main

main()
