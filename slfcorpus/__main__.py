from slfcorpus.cli import main

main()
