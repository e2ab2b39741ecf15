//! Waits, time-outs, redirects, proxies and the token.

use std::time::Duration;

use super::portal::Answer;
use super::*;

const TOKEN: &str = "Synthetic0token0for0tests";

/// The first requests get these answers.
fn begin_with(scene: &Scene, answers: Vec<Answer>) {
    let mut answers = answers.into_iter();
    scene.portal.script(move |_, _| answers.next().unwrap_or(Answer::Right));
}

fn retry_after(status: u16, value: impl ToString) -> Answer {
    Answer::ErrorWith(status, "Retry-After", value.to_string())
}

fn waits(scene: &Scene) -> Vec<Duration> {
    scene.portal.requests().windows(2).map(|pair| pair[1].at - pair[0].at).collect()
}

#[test]
fn the_wait_doubles() {
    let scene = Scene::new();
    begin_with(&scene, [500, 429, 503].map(Answer::Error).into());
    scene.fetch(&["backoff_seconds=0.05"]).exits(0);
    for (wait, least) in waits(&scene).into_iter().zip([50, 100, 200]) {
        assert!(wait >= Duration::from_millis(least), "{wait:?}");
    }
    scene.holds_all();
}

#[test]
fn retry_after_is_honoured_in_seconds_and_as_a_date() {
    let scene = Scene::new();
    let mut count = 0;
    scene.portal.script(move |_, _| {
        count += 1;
        let date = (chrono::Utc::now() + TimeDelta::seconds(2)).format("%a, %d %b %Y %T GMT");
        match count {
            1 => retry_after(429, 1),
            2 => retry_after(503, date),
            _ => Answer::Right,
        }
    });
    scene.fetch(&[]).exits(0);
    assert!(waits(&scene)[..2].iter().all(|wait| wait.as_secs() >= 1), "{:?}", waits(&scene));
}

#[test]
fn an_absurd_wait_ends_the_fetch_without_another_request() {
    let scene = Scene::empty();
    for wait in ["86400", "99999999999999999999999", "Fri, 01 Jan 2100 00:00:00 GMT"] {
        begin_with(&scene, vec![retry_after(429, wait)]);
        scene.fetch(&[]).exits(1).says("max_wait_seconds").says("SOCRATA_APP_TOKEN");
        assert_eq!(scene.portal.requests().len(), 1);
    }
}

#[test]
fn a_silent_server_times_out() {
    let scene = Scene::empty();
    scene.portal.script(|_, _| Answer::Silence);
    scene.fetch(&["timeout_seconds=0.05", "retries=1"]).exits(1).says("timed out");
}

#[test]
fn https_is_never_downgraded() {
    let scene = Scene::new();
    let address = format!("base_url={}", scene.portal.url().replace("http:", "https:"));
    scene.fetch(&[&address, "retries=0"]).exits(1).says("the connection failed");
    assert!(scene.portal.requests().is_empty());
}

#[test]
fn the_token_is_in_every_request_and_in_no_output() {
    let scene = Scene::new();
    let leaks = |bytes: &[u8]| bytes.windows(TOKEN.len()).any(|part| part == TOKEN.as_bytes());
    for (answers, code) in [(vec![Answer::Error(500)], 0), (vec![Answer::Error(403); 2], 3)] {
        begin_with(&scene, answers);
        let args = ["run", "nightly", "-vv"];
        let mut command = scene.command_in(&scene.project, &args, &["token_variable=MY_TOKEN"]);
        let finished = finish(command.env("MY_TOKEN", format!("{TOKEN}\n"))).exits(code);
        let finished = finished.says("refused [token]");
        assert!(!leaks(finished.stdout.as_bytes()) && !leaks(finished.stderr.as_bytes()));
        for (path, content) in scene.project.files("").0 {
            assert!(!leaks(&content), "{}", path.display());
        }
        for request in scene.portal.requests() {
            assert_eq!(request.headers["x-app-token"], TOKEN);
            assert!(!leaks(request.target.as_bytes()));
        }
    }
}

#[test]
fn a_garbled_token_is_refused_without_being_shown() {
    let scene = Scene::empty();
    let finished = finish(scene.command(&[]).env("SOCRATA_APP_TOKEN", format!("“{TOKEN}”")));
    assert!(!finished.exits(2).says("SOCRATA_APP_TOKEN").stderr.contains(TOKEN));
}

#[test]
fn a_redirect_is_followed_within_the_site_and_nowhere_else() {
    let (scene, other) = (Scene::new(), Portal::start());
    let redirect_to = |site: String| {
        let mut moved = false;
        scene.portal.script(move |request, _| {
            moved = !moved;
            let location = format!("{site}{}", request.target);
            if moved { Answer::ErrorWith(301, "Location", location) } else { Answer::Right }
        });
        finish(scene.command(&[]).env("SOCRATA_APP_TOKEN", TOKEN))
    };
    redirect_to(scene.portal.url()).exits(0);
    scene.holds_all();
    redirect_to(other.url()).exits(1).says("redirects to another site").says(&other.url());
    assert!(other.requests().is_empty());
}

#[test]
fn loopback_bypasses_any_proxy() {
    let (scene, proxy) = (Scene::new(), Portal::start());
    let names =
        ["ALL_PROXY", "all_proxy", "HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"];
    let mut command = scene.command(&[]);
    command.envs(names.map(|name| (name, proxy.url())));
    finish(command.env_remove("NO_PROXY").env_remove("no_proxy")).exits(0);
    assert!(proxy.requests().is_empty());
}

#[test]
fn a_long_list_of_stations_is_split_over_several_queries() {
    let scene = Scene::empty();
    let codes = 21_000_001..=21_000_400;
    scene.change(|data| {
        for code in codes.clone().chain([22_000_000]) {
            data.list(code);
            data.measure(code, at("2018-03-02", 0), 2.5);
        }
    });
    let listed = format!("stations={:?}", codes.collect::<Vec<u64>>());
    scene.fetch(&[&listed, "since=2018-03-01"]).exits(0);
    scene.holds(|row| !row.is_of(22_000_000));
}

#[test]
fn the_flags_of_the_command_choose_the_folder_stations_and_start() {
    let scene = Scene::new();
    let url = scene.portal.url();
    let flags = ["--input", "new", "--station", "0021206280", "--since", "2018-03-01"];
    let args = [&["fetch", "--base-url", &url, "--set", "fetch.until=2018-03-02"], &flags[..]];
    finish(scene.project.command(&args.concat()).env_remove("SOCRATA_APP_TOKEN"))
        .exits(0)
        .says("96 rows added");
    assert!(scene.project.path("new/datos.gov.co/speed/2018-03.csv.gz").exists());
}
