//! Random models. They are well typed, and most are tiny: every value stays between 0 and 2.

mod aims;
mod features;
mod mutate;
mod objects;
mod statements;
mod threads;

use fastrand::Rng;
use features::Feature;
pub use mutate::mutant;

struct Writer {
    rng: Rng,
    features: Vec<Feature>,
    /// The size of the family `p`. 0 if there is none.
    family: usize,
    /// The threads that a property may name.
    nameable: Vec<String>,
    /// Conditions on where threads rest, and on their locals.
    observations: Vec<String>,
    /// What stands for `$i` in the thread being written: its place in an array.
    index: String,
}

/// The model of that seed. A third have a family whose members are alike, or very nearly.
pub fn model(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let features = Feature::some(&mut rng);
    let mut writer = Writer {
        rng,
        features,
        family: 0,
        nameable: Vec::new(),
        observations: Vec::new(),
        index: String::new(),
    };
    let parts = [writer.options(), writer.declarations(), writer.threads(), writer.aims()];
    indented(&parts.join("\n"))
}

impl Writer {
    fn chance(&mut self, per_cent: u32) -> bool {
        self.rng.u32(..100) < per_cent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    fn one_of(&mut self, templates: &[&str]) -> String {
        let template = self.pick(templates);
        self.fill(template)
    }

    /// Fills in a template. `«a¦b»` is one of its alternatives, `$v` a variable, `$k` a constant,
    /// `$e` an integer, `$c` a condition, `$i` the thread's own index, `$s` a simple statement and
    /// `$S` any statement.
    fn fill(&mut self, template: &str) -> String {
        let (mut text, mut rest) = (String::new(), template.chars());
        while let Some(next) = rest.next() {
            text += &match next {
                '«' => {
                    let inside: String = rest.by_ref().take_while(|&it| it != '»').collect();
                    self.one_of(&Vec::from_iter(inside.split('¦')))
                }
                '$' => match rest.next() {
                    Some('v') => self.fill("«x¦x¦y»"),
                    Some('k') => self.fill("«0¦1¦1¦2»"),
                    Some('e') => self.fill("«$k¦$k¦$v¦r¦($v + 1) % 2¦(r + 1) % 3»"),
                    Some('c') => self.condition(),
                    Some('i') => self.index.clone(),
                    Some('s') => self.simple_statement(),
                    _ => self.statement(),
                },
                other => other.to_string(),
            };
        }
        text
    }

    fn options(&mut self) -> String {
        let mut options = vec![self.fill(
            "«¦¦¦option fairness = strong;¦option fairness = strong;¦option fairness = none;»",
        )];
        if self.chance(12) {
            options.push("option grain = statement;".to_owned());
        }
        if self.chance(15) {
            options.push(self.fill("option memory = «tso¦pso»;\noption store_buffer = «1¦2¦2¦3»;"));
        }
        options.join("\n")
    }

    fn declarations(&mut self) -> String {
        let mut text =
            self.fill("«¦¦¦volatile »int x«¦¦¦¦ = 1¦ = any(0, 1)»;\n«¦¦volatile »int y;\n");
        for feature in self.features.clone() {
            text += &self.fill(feature.declarations());
            text.push('\n');
        }
        if self.has(Feature::Refinement) {
            text += &self.one_of(objects::REFINEMENTS);
        }
        text
    }
}

fn indented(text: &str) -> String {
    let (mut result, mut depth) = (String::new(), 0);
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let margin = "    ".repeat(depth - usize::from(line.starts_with('}')));
        result += &format!("{margin}{line}\n");
        depth = depth + line.matches('{').count() - line.matches('}').count();
    }
    result
}
