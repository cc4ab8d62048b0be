"""From a photo to the number of corrected bytes in each block of each symbol."""
