"""Several charts as one."""
