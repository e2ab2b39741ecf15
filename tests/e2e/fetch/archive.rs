//! What is stored, and how it follows the portal and the settings.

use super::*;

#[test]
fn stores_each_month_and_the_catalogue_as_the_api_gives_them() {
    let scene = Scene::new();
    scene.fetch(&[]).exits(0).says("Wrote 7 files").says("7200 rows added");
    scene.holds_all();
    let names: Vec<String> =
        scene.files().0.keys().map(|path| path.display().to_string()).collect();
    let months = |folder| (1..=3).map(move |month| format!("{folder}/2018-0{month}.csv.gz"));
    assert_eq!(names[0], "catalogue.csv.gz");
    assert!(names[1..].iter().cloned().eq(months("direction").chain(months("speed"))), "{names:?}");
    assert_eq!(scene.portal.readings_sent(), DAYS * 2 * DAY, "each row is downloaded once");
}

#[test]
fn the_bytes_depend_on_the_rows_alone() {
    let scene = Scene::new();
    scene.change(|data| [SPEED, CATALOGUE].into_iter().for_each(|set| data.rows(set).reverse()));
    scene.fetch(&["until=2018-02-10", "stations=[21206280]"]).exits(0);
    scene.fetch(&["page_rows=333"]).exits(0);
    assert_eq!(scene.files(), Scene::fetched().files());
    assert!(scene.files().0.values().all(|gzip| gzip[4..8] == [0; 4]), "no time stamp");
}

#[test]
fn with_nothing_new_only_the_look_back_is_downloaded_and_no_file_is_touched() {
    let scene = Scene::fetched();
    let modified = || -> Vec<_> {
        let paths = scene.files().0.into_keys().map(|path| scene.project.path(ARCHIVE).join(path));
        paths.map(|path| path.metadata().unwrap().modified().unwrap()).collect()
    };
    let before = modified();
    scene.fetch(&[]).exits(0).says("Nothing new");
    assert_eq!(scene.portal.readings_sent(), LOOK_BACK);
    assert_eq!(modified(), before);
}

#[test]
fn late_corrected_and_deleted_rows_are_found_beyond_the_look_back() {
    let scene = Scene::fetched();
    scene.change(|data| {
        data.measure(STATIONS[0], at("2018-01-03", 10), 4.2);
        correct(data, "2018-01-20T05");
        delete(data, "2018-02-01T00");
    });
    scene.fetch(&[]).exits(0).says("2 rows added, 1 corrected, 1 removed");
    scene.holds_all();
    assert_eq!(scene.portal.readings_sent(), LOOK_BACK + 2 * 25 + 24 + 23, "only those days");
}

#[test]
fn a_correction_that_keeps_the_sum_is_found_in_the_look_back_of_the_last_fetch() {
    let scene = Scene::fetched();
    scene.change(|data| {
        let row = data.rows(SPEED).iter_mut().find(|row| row.is_in("2018-03-12")).unwrap();
        row.0[2] = "2018-03-12T00:10:00.000".into();
    });
    scene.fetch(&["until=2018-05-20"]).exits(0);
    scene.holds_all();
}

#[test]
fn old_months_are_compared_in_rotation() {
    let scene = Scene::new();
    let settings = ["since=2017-10-01", "recheck_months=1"];
    scene.fetch(&settings).exits(0);
    let old = ["2017-10-09", "2017-11-09", "2017-12-09", "2018-01-09"];
    scene.change(|data| old.iter().for_each(|day| data.measure(STATIONS[0], at(day, 10), 3.0)));
    scene.fetch(&["since=2017-10-01", "recheck_months=0"]).exits(0).says("Nothing new");
    for _ in old {
        scene.fetch(&settings).exits(0).says(": 2 rows added, 0 corrected");
    }
    scene.holds_all();
}

#[test]
fn other_stations_and_dates_fetch_what_is_missing_and_lose_nothing() {
    let scene = Scene::new();
    let [first, second] = STATIONS;
    let late = |row: &Record| row.0[2].as_str() >= "2018-02-10";
    scene.fetch(&["stations=[0021206280]", "since=2018-02-10", "recheck_months=0"]).exits(0);
    scene.holds(|row| row.is_of(first) && late(row));

    scene.fetch(&["stations=[2612500130]", "recheck_months=0"]).exits(0);
    scene.holds(|row| row.is_of(second) || late(row));

    scene.portal.behave();
    scene.fetch(&["recheck_months=0"]).exits(0);
    scene.holds_all();
    assert_eq!(scene.portal.readings_sent(), LOOK_BACK + 40 * DAY);

    scene.fetch(&["stations=[21206280]", "since=2018-03-10", "variables=[speed]"]).exits(0);
    scene.holds_all();
}

#[test]
fn repeats_nulls_and_unpadded_codes_are_stored_as_they_are() {
    let scene = Scene::fetched();
    scene.change(|data| {
        let rows = data.rows(SPEED);
        let [repeat, mut conflict, mut null, mut unpadded] = [0, 1, 2, 3].map(|n| rows[n].clone());
        conflict.set_value(9.9);
        null.0[3].clear();
        unpadded.0[0] = "21206280".into();
        rows.extend([repeat, conflict, null, unpadded]);
    });
    scene.fetch(&["stations=[21206280]"]).exits(0);
    scene.holds_all();
    scene.change(|data| data.rows(SPEED)[100].0[0].clear());
    scene.fetch(&[]).exits(0);
    scene.holds_all();
}

#[test]
fn a_withdrawn_day_is_kept_until_the_user_lets_it_go() {
    let scene = Scene::fetched();
    let before = scene.files();
    scene.change(|data| delete(data, "2018-02-05"));
    scene.fetch(&[]).exits(0).says("warning: speed of 2018-02: kept 24 rows");
    assert_eq!(scene.files(), before);

    scene.change(|data| data.rows(SPEED).retain(|row| !row.is_in("2018-01")));
    scene.fetch(&[]).exits(1).says("lacks 1488 of the 1488 rows").says("fetch.max_loss=1");
    assert_eq!(scene.files(), before);

    scene.fetch(&["max_loss=1"]).exits(0).says("1512 removed");
    scene.holds_all();
    assert!(!scene.project.path(&format!("{ARCHIVE}/speed/2018-01.csv.gz")).exists());
}

#[test]
fn lost_and_damaged_files_are_fetched_again() {
    let scene = Scene::fetched();
    let before = scene.files();
    let path = |name: &str| format!("{ARCHIVE}/{name}");
    let whole = std::fs::read(scene.project.path(&path("speed/2018-01.csv.gz"))).unwrap();
    scene.project.write(&path("speed/2018-01.csv.gz"), &whole[..whole.len() / 2]);
    scene.project.write(&path("speed/2018-02.csv.gz"), "");
    scene.project.write(&path("catalogue.csv.gz"), "not gzip at all");
    scene.project.write(&path(".state/speed/2018-03-02.csv.gz"), &whole[..40]);
    scene.project.write(&path(".state/direction/2018-02.json"), "{");
    std::fs::remove_file(scene.project.path(&path("direction/2018-01.csv.gz"))).unwrap();

    scene.fetch(&["recheck_months=0"]).exits(0).says("2018-01.csv.gz is damaged");
    assert_eq!(scene.files(), before);
    assert_eq!(scene.project.files(&path(".state/damaged")).0.len(), 4);
}

#[test]
fn losing_the_state_downloads_no_old_rows() {
    let scene = Scene::fetched();
    std::fs::remove_dir_all(scene.project.path(&format!("{ARCHIVE}/.state"))).unwrap();
    scene.fetch(&[]).exits(0).says("Nothing new");
    assert_eq!(scene.portal.readings_sent(), LOOK_BACK);
}

#[test]
fn an_archive_of_a_later_format_is_left_alone() {
    let scene = Scene::fetched();
    scene.project.write(&format!("{ARCHIVE}/.state/version"), "2\n");
    scene.fetch(&[]).exits(1).says("format 2").says("Update Alisio");
    assert!(scene.portal.requests().is_empty());
}

#[test]
fn a_station_that_the_catalogue_lacks_gets_a_warning() {
    let finished = Scene::new().fetch(&["stations=[21206280, 21206208]"]);
    finished.exits(0).says("the catalogue has no station 21206208.");
}

#[test]
fn settings_that_make_no_sense_are_refused_before_any_request() {
    let scene = Scene::empty();
    let with_password = format!("base_url={}", scene.portal.url().replace("//", "//me:secret@"));
    for setting in [
        "stations=[\"21'20\"]",
        "stations=[\"\"]",
        "since=2018",
        "since=01/02/2018",
        "since=0018-01-01",
        "since=9018-01-01",
        "until=2017-12-31",
        "variables=[]",
        "look_back_days=-1",
        "look_back_days=4000000000",
        "recheck_months=99999",
        "max_loss=10",
        "base_url=/resource",
        &with_password,
        "token_variable=aB3secret",
        "page_rows=0",
        "page_rows=50001",
        "retries=1000",
        "timeout_seconds=0",
        "backoff_seconds=-1",
        "max_wait_seconds=1e30",
    ] {
        let key = setting.split('=').next().unwrap();
        scene.fetch(&[setting]).exits(2).says(&format!("`fetch.{key}"));
    }
    assert!(scene.portal.requests().is_empty());
}
