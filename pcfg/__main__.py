from pcfg.cli import main

main()
