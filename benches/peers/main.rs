//! Times the `bindery` binary beside other implementations on the same algorithms, and prints the ratios.

mod job;
mod native;
mod peer;
mod report;
mod start_up;

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use bindery::corpus::{self, Scale, Workload};
use clap::{Parser, ValueEnum};

use job::{JobId, Jobs};
use peer::Peer;
use report::{Row, Table};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Fallible<T> = Result<T, Box<dyn Error>>;

/// Times bindery's `closure` model beside its peers. BINDERY_BINARY names another build of bindery to time.
#[derive(Parser)]
#[command(name = "peers", bin_name = "cargo bench --bench peers --")]
struct Options {
    /// Run only the programs whose names contain one of these, such as `scheme/` or `tak`; `start-up` is that table
    filters: Vec<String>,
    /// The peers to run, with commas between [default: all]
    #[arg(long, value_delimiter = ',')]
    peers: Vec<Peer>,
    /// How many times each program runs; the best time counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Makes this process the Rust peer: it runs the named program at --size
    #[arg(long, hide = true, requires = "size")]
    native: Option<String>,
    #[arg(long, hide = true)]
    size: Option<u64>,
    /// Cargo passes this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

impl Options {
    fn selects(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| name.contains(filter))
    }

    /// The chosen peers that are installed, with a line for each one that is not.
    fn installed_peers(&self) -> Vec<Peer> {
        let chosen = Peer::value_variants().iter().filter(|peer| self.peers.is_empty() || self.peers.contains(peer));
        let mut installed = Vec::new();
        for &peer in chosen {
            match peer.version() {
                Ok(version) => {
                    println!("- `{peer}`: {version}");
                    installed.push(peer);
                }
                Err(advice) => println!("- `{peer}` is skipped: {advice}"),
            }
        }
        installed
    }
}

fn main() -> ExitCode {
    let options = Options::parse();
    let result = match (&options.native, options.size) {
        (Some(name), Some(size)) => native::run(name, size),
        _ => compare(&options),
    };
    result.map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

fn compare(options: &Options) -> Fallible<()> {
    let programs: Vec<Workload> =
        corpus::workloads(Scale::Peers).filter(|workload| options.selects(workload.example().name())).collect();
    let wants_start_up = options.selects("start-up");
    if programs.is_empty() && !wants_start_up {
        return Err(format!("no timed program's name contains {}", options.filters.join(" or ")).into());
    }

    let binary = std::env::var_os("BINDERY_BINARY").map_or(env!("CARGO_BIN_EXE_bindery").into(), PathBuf::from);
    let peers = options.installed_peers();
    let mut jobs = Jobs::new(binary)?;
    if !programs.is_empty() {
        println!("\n{}", time_programs(&mut jobs, &programs, peers, options.rounds)?);
    }
    if wants_start_up {
        println!("\n{}", start_up::table(&mut jobs)?);
    }
    jobs.check()
}

fn time_programs(jobs: &mut Jobs, programs: &[Workload], peers: Vec<Peer>, rounds: u32) -> Fallible<Table> {
    let mut planned: Vec<(JobId, Vec<Option<JobId>>)> = Vec::new();
    for workload in programs {
        let ours = jobs.add_bindery(workload)?;
        let theirs = peers.iter().map(|&peer| jobs.add_peer(peer, workload)).collect::<Fallible<_>>()?;
        planned.push((ours, theirs));
    }
    jobs.run_pending(rounds);

    let rows = programs.iter().zip(planned).map(|(workload, (ours, theirs))| Row {
        name: workload.example().name(),
        language: workload.example().language(),
        size: workload.size(),
        ours: jobs.timing(ours),
        theirs: theirs.into_iter().map(|job| job.map(|job| jobs.timing(job))).collect(),
    });
    Ok(Table { rows: rows.collect(), peers, rounds })
}
