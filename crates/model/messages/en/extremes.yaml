# Notes of the describe and extremes stages.
summary_few_days: "Some statistics need at least four days."
summary_constant: "Every day has the same speed, so some statistics do not exist."
summary_calm_day: "The geometric mean and deviation do not exist, because a day has a speed of 0."
extremes_too_few: "The sample has fewer than five values."
extremes_constant: "All the values of the sample are equal."
extremes_infeasible: "The sample is too short or has too many ties: no distribution has its L-moments."
extremes_out_of_range: "This law cannot take the shape of the sample."
