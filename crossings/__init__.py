"""The register: railroads, crossings, orders and plants."""
