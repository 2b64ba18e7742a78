"""Our method: noise -> background -> fit -> search -> vetting -> decision -> result."""
