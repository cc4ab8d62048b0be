"""What a workbook's sheets hold, found without loading them.

calamine builds the whole rectangle up to a sheet's last cell, and a copy of a text for each cell
that shows it. So a tiny file can ask for all the memory there is, and must be measured first.
"""
