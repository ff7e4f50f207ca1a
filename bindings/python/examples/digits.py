"""Picks 50 of scikit-learn's digits to train on, and bounds how much better any 50 could be."""

import numpy as np
from libdc import FacilityLocationSelection
from sklearn.datasets import load_digits
from sklearn.model_selection import train_test_split
from sklearn.neighbors import KNeighborsClassifier

images, digits = load_digits(return_X_y=True)
x, test_x, y, test_y = train_test_split(images, digits, random_state=0)

selector = FacilityLocationSelection(50).fit(x)
print(f"value {selector.value_:.0f}, and no 50 images exceed {selector.bound_:.0f}")

at_random = np.random.default_rng(0).choice(len(x), 50, replace=False)
accuracy = {}
for name, rows in ("selected", selector.ranking_), ("random", at_random):
    accuracy[name] = KNeighborsClassifier(1).fit(x[rows], y[rows]).score(test_x, test_y)
    print(f"trained on 50 {name} images: {accuracy[name]:.1%} right")
