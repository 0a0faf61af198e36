"""What each action of the table does. Each group is given only the parts that it works on."""
