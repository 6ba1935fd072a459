// Reads the roads of an OpenStreetMap extract.
