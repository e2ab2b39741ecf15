/// What to tell someone who typed `given` where only `known` names exist.
pub(crate) fn suggest<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let likeness = |name: &str| strsim::jaro_winkler(&given.to_lowercase(), &name.to_lowercase());
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(best) if likeness(best) > 0.8 => format!("Did you mean `{best}`?"),
        Some(_) if known.len() <= 30 => format!("Choose from: {}", known.join(", ")),
        _ => "Check its spelling".to_owned(),
    }
}
