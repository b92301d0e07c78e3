from matchproof.cli import main

main()
