//! Stations, sensors, series and flags, and every Parquet schema with its reader and writer.
