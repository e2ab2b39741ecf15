# Notes of the extremes stage.
