//! Publishes the tables, the workbooks and the HTML report.
