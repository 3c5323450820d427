//! Programs whose cost should be linear in their size, on every model.

pub struct Growth {
    pub name: &'static str,
    /// Large enough that ten times as much is not just the step from the cache to main memory.
    pub size: u64,
    pub source: fn(u64) -> String,
    pub answer: fn(u64) -> u64,
}

pub const GROWTHS: [Growth; 4] = [
    Growth { name: "depth", size: 50_000, source: depth, answer: |size| size },
    Growth { name: "list", size: 30_000, source: list, answer: |size| size * (size + 1) / 2 },
    Growth { name: "string", size: 30_000, source: string, answer: |size| 2 * size },
    Growth { name: "source", size: 2_000, source: statements, answer: |size| size },
];

fn depth(size: u64) -> String {
    format!("function depth(n) {{ return n === 0 ? 0 : 1 + depth(n - 1); }}\ndepth({size})")
}

fn list(size: u64) -> String {
    format!(
        "function build(n, list) {{ return n === 0 ? list : build(n - 1, {{head: n, tail: list}}); }}\n\
         function sum(list, total) {{ return list === undefined ? total : sum(list.tail, total + list.head); }}\n\
         sum(build({size}, undefined), 0)"
    )
}

/// The comparison makes the string be read, as well as joined.
fn string(size: u64) -> String {
    format!(
        "function grow(n, text) {{ return n === 0 ? text : grow(n - 1, text + 'ab'); }}\n\
         const text = grow({size}, '');\ntext < 'b' ? text.length : 0"
    )
}

/// Statements, and not declarations: textbook substitution copies the rest of the program at each of those.
fn statements(size: u64) -> String {
    let statements: String = (0..size).map(|number| format!("next({number}) * 2;\n")).collect();
    format!("function next(n) {{ return n + 1; }}\n{statements}next({size} - 1)")
}
