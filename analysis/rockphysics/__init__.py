"""Rock physics. Moduli are GPa, velocity m/s, density g/cm3, pressure MPa, angles degrees."""
