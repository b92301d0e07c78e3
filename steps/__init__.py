"""The Gherkin vocabulary, a module for each topic. Importing a module registers its steps."""
