from sed.cli import main

main()
