"""The figures that the paper prints, in percentage points.

Source: Robert W. Lien, Seyed M. R. Iravani and Karen R. Smilowitz, "Sequential Resource Allocation
for Nonprofit Operations", Northwestern University working paper.
"""

# Table 2, for 2 to 7 stops: the mean gap to the optimum, and the largest.
MEAN_GAP = {
    "tnd": (0.6, 0.7, 0.8, 1.2, 1.7, 2.3),
    "priority_mean": (3.0, 4.7, 6.2, 7.6, 8.8, 9.8),
    "priority_median": (4.9, 6.8, 7.7, 9.1, 10.4, 11.5),
    "sharing_mean": (3.0, 5.4, 8.1, 10.5, 12.8, 14.8),
    "sharing_median": (4.9, 8.4, 10.3, 12.9, 15.2, 17.2),
}
LARGEST_GAP = {
    "tnd": (2.6, 3.0, 2.9, 3.2, 4.2, 4.9),
    "priority_mean": (15.5, 12.7, 13.5, 14.0, 14.5, 15.5),
    "priority_median": (23.9, 26.9, 29.8, 33.4, 36.1, 37.2),
    "sharing_mean": (15.5, 13.2, 14.7, 18.0, 21.0, 23.7),
    "sharing_median": (23.9, 27.7, 31.9, 37.0, 40.8, 43.0),
}

# Tables 3 and 8, for node sets A to J: the mean gap, the largest, and the share within 2 points.
BY_NODE_SET = {
    "tnd": (
        (1.1, 1.2, 1.1, 1.1, 0.8, 1.8, 0.7, 1.8, 1.4, 1.2),
        (3.6, 3.7, 3.1, 3.0, 3.2, 4.9, 2.6, 4.2, 4.3, 4.4),
        (93, 88, 91, 91, 97, 83, 99, 71, 87, 90),
    ),
    "priority_mean": (
        (6.6, 6.6, 6.6, 6.7, 6.0, 7.3, 5.7, 7.4, 6.8, 7.2),
        (12.2, 12.4, 11.6, 11.5, 12.9, 15.5, 12.3, 15.5, 14.8, 15.2),
        (5, 5, 2, 2, 11, 10, 11, 8, 10, 10),
    ),
    "priority_median": (
        (10.8, 10.7, 7.7, 6.9, 6.0, 7.3, 5.7, 6.7, 8.5, 15.3),
        (30.0, 30.2, 19.6, 16.6, 12.9, 15.7, 12.3, 13.4, 23.5, 37.2),
        (20, 20, 12, 9, 11, 10, 11, 8, 20, 15),
    ),
    "sharing_mean": (
        (9.2, 9.2, 9.2, 9.3, 7.2, 10.5, 6.9, 10.8, 9.0, 10.0),
        (19.3, 19.5, 18.6, 18.6, 16.6, 23.6, 15.3, 21.5, 20.4, 23.7),
        (5, 5, 2, 2, 8, 8, 10, 8, 10, 9),
    ),
    "sharing_median": (
        (14.7, 14.7, 10.8, 9.9, 7.2, 10.5, 6.9, 10.1, 11.6, 19.9),
        (36.4, 36.9, 27.1, 25.1, 16.6, 23.7, 15.4, 21.8, 29.3, 43.0),
        (15, 15, 10, 8, 8, 8, 10, 8, 14, 12),
    ),
}

# Table 4, for 2 to 6 stops.
CV_ORDER_IS_BEST = (64, 50, 44, 44, 32)
CV_ORDER_WITHIN_A_POINT = (96, 96, 98, 100, 100)
CV_ORDER_LARGEST_GAP = (1.5, 1.3, 1.1, 0.9, 0.8)

# Table 5, for 2 to 6 stops, by order and policy: the mean gap, and the largest.
COMBINED = {
    ("best", "tnd"): ((0.5, 0.6, 1.0, 1.5, 2.1), (2.6, 1.8, 2.6, 3.0, 4.2)),
    ("cv", "optimal"): ((0.2, 0.2, 0.2, 0.2, 0.2), CV_ORDER_LARGEST_GAP),
    ("cv", "tnd"): ((1.0, 0.8, 0.9, 1.3, 1.8), (2.6, 2.0, 1.7, 2.1, 3.3)),
}

# Section 7, on six stops.
COMPLETE_INFORMATION = {"mean": 9.1, "largest": 18.7}
LAST_STOP_SHARE = 30
LAST_STOP_LARGEST_GAIN = 7.2

# Table 6, by sequence: the share of complete information's value that one call captures.
CALL_SHARE = {
    ("highest", "mean"): (34.6, 12.5, 21.6, 34.0, 5.4),
    ("lowest", "mean"): (5.0, 16.0, 20.8, 9.4, 5.0),
    ("highest", "CV"): (31.8, 5.9, 16.1, 36.3, 5.2),
    ("lowest", "CV"): (3.8, 24.2, 25.4, 6.8, 6.4),
}

# Table 7, for 2 to 7 stops.
GIVE_ALL_GAP = (8.0, 11.9, 13.1, 14.5, 15.5, 16.3)
EXTRA_WASTE = (1.2, 1.7, 2.4, 2.7, 3.1, 3.4)

# Figure 4.
DEMAND_THRESHOLD_AT_100 = 45
SUPPLY_THRESHOLD_AT_60 = 120
