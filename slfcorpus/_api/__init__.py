"""The functions that `import slfcorpus` offers. Each module is imported when it is first used."""
