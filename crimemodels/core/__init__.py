"""What every model shares: parameters, results, errors, decomposition and replication."""
