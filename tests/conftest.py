import os

# The tests run on every core already; more threads for tiny matrices only slow them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
