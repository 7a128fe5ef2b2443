from depparse.cli import main

main()
