//! A small part of SoQL, as Socrata documents it. Anything else is a 400.

use std::collections::BTreeMap;

use chrono::NaiveDateTime;

use super::{Data, Record, Request};

type Refusal = (u16, String);
type Test = Box<dyn Fn(&Record) -> bool>;

fn malformed(text: &str) -> Refusal {
    (400, format!("Could not parse SoQL query {text:?}"))
}

/// The lines of the CSV reply, header first.
pub(super) fn run(data: &Data, request: &Request, cap: usize) -> Result<Vec<String>, Refusal> {
    let mut columns = Data::columns(&request.data_set).ok_or((404, "Not found".to_owned()))?;
    if request.target.len() > 8000 {
        return Err((414, "The address is too long".into()));
    }
    let known = ["$select", "$where", "$group", "$order", "$limit", "$offset"];
    if let Some(name) = request.parameters.keys().find(|name| !known.contains(&name.as_str())) {
        return Err(malformed(name));
    }
    let terms = request.get("$where").split(" AND ").filter(|term| !term.is_empty());
    let tests: Vec<Test> = terms.map(|term| test(term, &columns)).collect::<Result<_, _>>()?;
    let all = data.0.get(&request.data_set).into_iter().flatten();
    let mut rows: Vec<&Record> = all.filter(|row| tests.iter().all(|test| test(row))).collect();

    let groups;
    if !request.get("$select").is_empty() {
        (columns, groups) = aggregate(request, &columns, &rows)?;
        rows = groups.iter().collect();
    }
    let number = |name, default| match request.get(name) {
        "" => Ok(default),
        text => text.parse::<usize>().map_err(|_| malformed(text)),
    };
    let (offset, limit) = (number("$offset", 0)?, number("$limit", 1000)?.min(cap));
    match request.get("$order") {
        // Without an order, pages do not fit together.
        "" if offset > 0 => rows.reverse(),
        "" => {}
        ":id" if request.get("$select").is_empty() => {}
        order => {
            let keys = order.split(',').map(|name| position(&columns, name));
            let keys: Vec<usize> = keys.collect::<Result<_, _>>()?;
            rows.sort_by_cached_key(|row| keys.iter().map(|key| &row.0[*key]).collect::<Vec<_>>());
        }
    }
    let page = rows.into_iter().skip(offset).take(limit).map(|row| line(&row.0));
    Ok([line(&columns)].into_iter().chain(page).collect())
}

fn position(columns: &[&str], name: &str) -> Result<usize, Refusal> {
    columns.iter().position(|column| *column == name.trim()).ok_or_else(|| malformed(name))
}

/// What stands between the brackets of `name(…)`.
fn argument<'a>(expression: &'a str, name: &str) -> Option<&'a str> {
    expression.strip_prefix(name)?.strip_prefix('(')?.strip_suffix(')')
}

fn literal(text: &str) -> Result<&str, Refusal> {
    let inside = text.trim().strip_prefix('\'').and_then(|text| text.strip_suffix('\''));
    inside.filter(|text| !text.contains('\'')).ok_or_else(|| malformed(text))
}

fn test(term: &str, columns: &[&str]) -> Result<Test, Refusal> {
    let (name, rest) = term.split_once(' ').ok_or_else(|| malformed(term))?;
    let column = position(columns, name)?;
    if let Some(list) = argument(rest, "in") {
        let texts = list.split(',').map(|text| literal(text).map(str::to_owned));
        let texts: Vec<String> = texts.collect::<Result<_, _>>()?;
        return Ok(Box::new(move |row| texts.contains(&row.0[column])));
    }
    let (operator, value) = rest.split_once(' ').ok_or_else(|| malformed(term))?;
    // A floating timestamp has no zone, and a literal with one does not parse.
    let time: NaiveDateTime = literal(value)?.parse().map_err(|_| malformed(term))?;
    let bound = time.format("%FT%T%.3f").to_string();
    match operator {
        ">=" => Ok(Box::new(move |row| row.0[column] >= bound)),
        "<" => Ok(Box::new(move |row| row.0[column] < bound)),
        _ => Err(malformed(term)),
    }
}

enum Selected {
    Column(usize),
    Day(usize),
    Count,
    Sum(usize),
}

impl Selected {
    fn parse(expression: &str, columns: &[&str]) -> Result<Self, Refusal> {
        match (argument(expression, "date_trunc_ymd"), argument(expression, "sum")) {
            _ if expression == "count(*)" => Ok(Self::Count),
            (Some(name), _) => position(columns, name).map(Self::Day),
            (_, Some(name)) => position(columns, name).map(Self::Sum),
            _ => position(columns, expression).map(Self::Column),
        }
    }

    fn of(&self, group: &[&Record]) -> String {
        match *self {
            Self::Column(column) => group[0].0[column].clone(),
            Self::Day(column) => format!("{}T00:00:00.000", &group[0].0[column][..10]),
            Self::Count => group.len().to_string(),
            Self::Sum(column) => {
                let values = group.iter().filter_map(|row| row.0[column].parse::<f64>().ok());
                values.reduce(|a, b| a + b).map(|sum| format!("{sum:.8}")).unwrap_or_default()
            }
        }
    }
}

fn aggregate<'a>(
    request: &'a Request,
    columns: &[&str],
    rows: &[&Record],
) -> Result<(Vec<&'a str>, Vec<Record>), Refusal> {
    let (mut names, mut selected) = (Vec::new(), Vec::new());
    for item in request.get("$select").split(',') {
        let (expression, name) = item.split_once(" as ").unwrap_or((item, item));
        let item = Selected::parse(expression, columns)?;
        let grouped = request.get("$group").split(',').any(|key| key == name);
        if grouped == matches!(item, Selected::Count | Selected::Sum(_)) {
            return Err(malformed(name));
        }
        names.push(name);
        selected.push((item, grouped));
    }
    let mut groups = BTreeMap::<Vec<String>, Vec<&Record>>::new();
    if request.get("$group").is_empty() {
        groups.insert(Vec::new(), Vec::new());
    }
    for row in rows {
        let keys = selected.iter().filter(|(_, grouped)| *grouped);
        groups.entry(keys.map(|(key, _)| key.of(&[row])).collect()).or_default().push(row);
    }
    let record =
        |group: Vec<&Record>| Record(selected.iter().map(|(item, _)| item.of(&group)).collect());
    Ok((names, groups.into_values().map(record).collect()))
}

/// Every cell is quoted, but a null is nothing at all.
fn line(cells: &[impl AsRef<str>]) -> String {
    let quoted = |cell: &str| match cell {
        "" => String::new(),
        _ => format!("\"{}\"", cell.replace('"', "\"\"")),
    };
    cells.iter().map(|cell| quoted(cell.as_ref())).collect::<Vec<_>>().join(",") + "\n"
}
