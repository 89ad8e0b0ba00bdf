from netflow.cli import main

main()
