from hypothesis import settings

# Seeded, and free of deadlines: speed is the benchmark's business.
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
