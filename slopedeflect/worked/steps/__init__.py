"""The steps of a worked solution. Each is a function from the working to blocks; one that yields none is left out."""
