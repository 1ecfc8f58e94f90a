"""Model files. Each format has its reader here, and beside it its writer, if it has one."""
