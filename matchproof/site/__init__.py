"""The rulebook as a static site, and the manual's generated pages. Both are made from what the suite runs."""
