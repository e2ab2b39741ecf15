//! The report of the real archive, of the longest records and of the masts.

use crate::support::Project;
use crate::{archive_by_default, shared};

/// Checks every station's page, and returns how many there are.
fn check_station_pages(project: &Project) -> usize {
    let pages = project.files("out/report/stations").0;
    for (path, page) in &pages {
        assert!(page.len() < 1_000_000, "{path:?} has {} bytes", page.len());
        let page = str::from_utf8(page).unwrap();
        assert!(!page.contains("NaN") && !page.contains("Not computed"), "{path:?}");
        for section in page.split("<section").skip(1) {
            assert!(
                !section.contains("<div class=\"grid\"></div>"),
                "{path:?} has an empty section"
            );
        }
    }
    pages.len()
}

#[test]
fn the_archives_pages_are_small_and_show_every_station() {
    let project = archive_by_default();
    assert_eq!(check_station_pages(project), 179);
    let index = project.read("out/report/index.html");
    assert!(index.len() < 2_000_000, "{} bytes", index.len());

    let stations = project.table("stations");
    let placed = stations.iter().filter(|station| !station["latitude"].is_empty()).count();
    assert!(placed > 150);
    assert_eq!(index.matches("<circle").count(), 3 * placed);
    for station in stations.iter().filter(|station| &station["status"] == "analysed") {
        let page = project.read(&format!("out/report/stations/{}.html", &station["station"]));
        assert!(page.matches("<figure").count() > 20, "{}", &station["station"]);
        assert!(page.contains("Recommended return levels"), "{}", &station["station"]);
    }
}

#[test]
fn the_longest_records_and_the_masts_stay_under_a_megabyte() {
    let project = Project::new();
    let inputs = ["ideam/hourly", "mast/brightwind-demo.csv.gz", "mast/breeze.csv.gz"];
    let inputs = inputs.map(|path| shared(&format!("data/{path}")));
    project.run(&inputs.iter().flat_map(|path| ["--input", path]).collect::<Vec<_>>());
    assert_eq!(check_station_pages(&project), 10);
    let mast = project.read("out/report/stations/brightwind-demo.html");
    for chart in ["heights", "correlations", "fills", "turbulence", "shear"] {
        assert!(mast.contains(&format!("data-name=\"{chart}\"")), "{chart}");
    }
    assert!(mast.contains("after filling") && mast.contains("Spd80mS (80 m) fails from"));
}
