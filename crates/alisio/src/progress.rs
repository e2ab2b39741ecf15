use alisio_dag::Observer;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar on stderr for the node under way. Without a terminal it draws nothing.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    pub(crate) fn new(wanted: bool) -> Self {
        let bar = if wanted { ProgressBar::new(0) } else { ProgressBar::hidden() };
        let style = ProgressStyle::with_template("{msg:>14} [{bar:40}] {pos}/{len}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(bar.with_style(style.progress_chars("=> ")).with_finish(ProgressFinish::AndClear))
    }
}

impl Observer for Progress {
    fn started(&self, node: &str, units: usize) {
        self.0.update(|state| {
            state.set_pos(0);
            state.set_len(units as u64);
        });
        self.0.set_message(node.to_owned());
    }

    fn advanced(&self) {
        self.0.inc(1);
    }
}
