"""From a file to rows of cells. Nothing here asks what a cell means."""
