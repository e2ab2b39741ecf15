//! One module for each command.

mod cache;
mod demo;
mod fetch;
mod init;
mod inspect;
mod reference;
mod run;
mod status;

use alisio_dag::Result;

use crate::args::{Cli, Command};
use crate::exit::Exit;

pub(crate) fn dispatch(cli: Cli) -> Result<Exit> {
    match cli.command {
        Command::Run(args) => run::run(args, &cli.logging),
        Command::Status(args) => status::run(args),
        Command::Cache(action) => cache::run(action),
        Command::Reference(what) => reference::run(what),
        Command::Fetch(args) => fetch::run(args, &cli.logging),
        Command::Inspect { file, settings } => inspect::run(&file, &settings),
        Command::Init { dir } => init::run(&dir),
        Command::Demo { dir, stations, seed } => demo::run(&dir, stations.into(), seed),
    }
}
