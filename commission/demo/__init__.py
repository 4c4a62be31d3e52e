"""The practice office that `start --demo` opens."""
