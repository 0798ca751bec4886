"""A. Mimura, Control of Age-Dependent Population Systems."""
