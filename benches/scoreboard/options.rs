//! The command line.

use std::path::PathBuf;

pub const USAGE: &str = "\
usage: cargo bench --features std --bench scoreboard -- [OPTION...] [TABLE.csv...] [FILTER...]

A cell runs if its FAMILY/PATTERN/TYPE/SIZE/ contains every FILTER. A FILTER may list
alternatives, separated by commas. Each TABLE is a comma-separated file with a header row.

  --table FILE    a table whose name does not end in .csv
  --seed N        other generated inputs (default 0)
  --millis N      the time spent on a cell (default 250)
  --chart [FILE]  also write the chart (default docs/scoreboard.svg)";

pub struct Options {
    pub filters: Vec<String>,
    pub tables: Vec<PathBuf>,
    pub seed: u64,
    pub millis: u64,
    pub chart: Option<String>,
}

impl Options {
    /// Returns `None` if help is asked for.
    pub fn parse(args: impl Iterator<Item = String>) -> Result<Option<Options>, String> {
        let mut options =
            Options { filters: Vec::new(), tables: Vec::new(), seed: 0, millis: 250, chart: None };
        let mut args = args.filter(|arg| arg != "--bench");
        while let Some(arg) = args.next() {
            let mut number = || {
                args.next()
                    .and_then(|value| value.parse().ok())
                    .ok_or(format!("{arg} takes a number"))
            };
            match arg.as_str() {
                "--help" | "-h" => return Ok(None),
                "--seed" => options.seed = number()?,
                "--millis" => options.millis = number()?,
                "--table" => options.tables.push(args.next().ok_or("--table takes a file")?.into()),
                "--chart" => options.chart = args.next().or(Some("docs/scoreboard.svg".to_owned())),
                _ if arg.starts_with("--") => {
                    return Err(format!("{arg} is no option; try --help"));
                }
                _ if arg.to_lowercase().ends_with(".csv") => options.tables.push(arg.into()),
                _ => options.filters.push(arg),
            }
        }
        Ok(Some(options))
    }
}
