# Notes of the distributions stage.
