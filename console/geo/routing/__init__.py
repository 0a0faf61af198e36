"""Travel times by road: the graph, the search on it, and the fit to a center's own history."""
