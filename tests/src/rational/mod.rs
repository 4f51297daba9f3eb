//! The crate `exact` against naive algebra over Q, on inputs that are often degenerate and often
//! multiples of the primes that it tries first.

mod oracle;

use exact::{Error, KernelForm, Matrix, Options, Polynomial, RBig, Sequence, Side};
use recur::Sampler;
use recur::ff::is_prime;

use self::oracle::{Poly, Ring, echelon};

/// A failure shows the function and its input.
type Outcome = Result<(), String>;

macro_rules! require {
    ($holds:expr, $what:literal, $input:expr) => {
        if !$holds {
            return Err(format!("{} is wrong on {:?}", $what, $input));
        }
    };
}

/// Draws numbers of one kind: small, fractions, long, or tied to the first primes.
struct Draw<'a> {
    sampler: &'a mut Sampler,
    kind: u64,
    ring: Ring,
}

impl<'a> Draw<'a> {
    fn new(sampler: &'a mut Sampler, ring: Ring) -> Self {
        let kind = if ring.prime.is_some() { 2 * sampler.below(2) } else { sampler.below(4) };
        Self { sampler, kind, ring }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.sampler.index(bound)
    }

    fn number(&mut self) -> RBig {
        let small = RBig::from(self.below(5) as i64 - 2);
        let first = || (32..64u64).map(|c| (c << 24) + 1).filter(|&p| is_prime(p)).map(RBig::from);
        let product = || first().fold(RBig::ONE, |product, prime| product * prime);
        match (self.kind, self.below(6)) {
            (1, _) => small / RBig::from(1 + self.below(6)),
            (2, 0..3) => {
                small * RBig::from(self.sampler.next_u64()) * RBig::from(self.sampler.next_u64())
            }
            (3, 0) => small + product(),
            (3, 1) => small * product(),
            (3, 2) => small / product(),
            _ => small,
        }
    }

    fn poly(&mut self, len: usize) -> Poly {
        let coeffs =
            (0..self.below(len + 1).max(self.below(len + 1))).map(|_| self.number()).collect();
        self.ring.normal(coeffs)
    }

    /// Terms that mostly follow a random recurrence, whose leading coefficient may be any polynomial.
    fn terms(&mut self, order: usize, width: usize) -> (usize, Vec<Vec<Poly>>) {
        let (ring, components) = (self.ring, 1 + self.below(4) / 2 * self.below(3));
        let len = (2 * order + self.below(5)).saturating_sub(1);
        let coeffs: Vec<_> = (0..order).map(|_| self.poly(width)).collect();
        let mut terms: Vec<Vec<Poly>> = Vec::new();
        for k in 0..len {
            let entry = |i: usize| match k.checked_sub(order) {
                None => self.poly(width),
                Some(start) => ring.dot(&coeffs, terms[start..].iter().map(|term| &term[i])),
            };
            let term = (0..components).map(entry).collect();
            terms.push(term);
        }
        if self.below(3) == 0 {
            let factor = self.poly(width);
            for k in 0..len {
                terms[..k].iter_mut().flatten().for_each(|entry| *entry = ring.mul(entry, &factor));
            }
        }
        if len > 0 && self.below(4) == 0 {
            let k = (len - 1).saturating_sub(self.below(3));
            terms[k][0] = ring.add(&terms[k][0], &self.poly(width));
        }
        (components, terms)
    }

    /// A matrix that often has a repeated row or a constant diagonal.
    fn matrix(&mut self, rows: usize, cols: usize, width: usize) -> Vec<Vec<Poly>> {
        let (sparsity, diagonal) =
            (1 + self.below(3), (self.below(4) == 0).then(|| self.poly(width)));
        let mut entry = |i: usize, j: usize| match &diagonal {
            Some(value) if i >= j => {
                if i == j {
                    value.clone()
                } else {
                    Poly::new()
                }
            }
            _ if self.below(sparsity) > 0 => Poly::new(),
            _ => self.poly(width),
        };
        let mut matrix: Vec<Vec<_>> =
            (0..rows).map(|i| (0..cols).map(|j| entry(i, j)).collect()).collect();
        if rows > 1 && self.below(3) == 0 {
            matrix[0] = matrix[rows - 1].clone();
        }
        matrix
    }
}

fn polys(list: &[Polynomial]) -> Vec<Poly> {
    list.iter().map(|poly| poly.coeffs().to_vec()).collect()
}

fn sequence(components: usize, terms: &[Vec<Poly>]) -> Sequence {
    Sequence::new(components, terms.iter().flatten().cloned().map(Polynomial::new))
        .expect("it splits")
}

/// Whether further terms are those of the recurrence, as far as it gives polynomials.
fn continues(
    ring: Ring,
    recurrence: &[Poly],
    mut terms: Vec<Vec<Poly>>,
    components: usize,
    next_terms: &dyn Fn(usize) -> Result<Sequence, Error>,
    term: &dyn Fn(u128) -> Result<Vec<Polynomial>, Error>,
) -> bool {
    let (given, (leading, lower)) = (terms.len(), recurrence.split_last().expect("it is not zero"));
    for count in 1..=4 {
        let last = &terms[terms.len() - lower.len()..];
        let entry = |i: usize| {
            let (quotient, rest) =
                ring.div_rem(&ring.dot(lower, last.iter().map(|t| &t[i])), leading);
            rest.is_empty().then(|| ring.sub(&[], &quotient))
        };
        let Some(next) = (0..components).map(entry).collect() else {
            let errors = [next_terms(count).err(), term(terms.len() as u128).err()];
            return errors.iter().all(|error| matches!(error, Some(Error::NotPolynomial { .. })));
        };
        terms.push(next);
    }
    next_terms(4).is_ok_and(|next| polys(next.entries()) == terms[given..].concat())
        && terms
            .iter()
            .zip(0..)
            .all(|(known, k)| term(k).is_ok_and(|found| polys(&found) == *known))
}

/// Compares `guess`, its generating function and its further terms, over Q or F_p.
///
/// # Errors
/// If a result is wrong.
pub fn guess(sampler: &mut Sampler, size: usize) -> Outcome {
    let primes = [2, 3, 101, 9001, (1 << 31) - 1, u64::MAX - 58];
    let ring = Ring { prime: primes.get(sampler.index(12)).copied(), precision: usize::MAX };
    let (options, mut draw) =
        (Options::default().with_seed(sampler.next_u64()), Draw::new(sampler, ring));
    let (order, width) = (draw.below(2 + size / 5), 1 + draw.below(2 + size / 12));
    let (components, terms) = draw.terms(order, width);
    let input = ring.prime.into_iter().try_fold(sequence(components, &terms), Sequence::with_prime);
    let input = input.expect("the terms are residues");
    let (found, least) = (exact::guess(&input, &options), ring.least_order(&terms));
    let Ok(found) = found else {
        require!(
            least.is_none() && matches!(found, Err(Error::NotEnoughTerms { .. })),
            "a refusal",
            input
        );
        return Ok(());
    };
    let (recurrence, denominator) = (polys(found.coeffs()), polys(found.denominator()));
    require!(least == Some(found.order()) && ring.is_primitive(&recurrence), "guess", input);
    let mut reversed: Vec<_> = recurrence.iter().rev().cloned().collect();
    for (i, numerator) in found.numerators().iter().enumerate() {
        let sum = |k: usize| ring.dot(&reversed, terms[..=k].iter().rev().map(|term| &term[i]));
        let mut product: Vec<_> = (0..terms.len()).map(sum).collect();
        while product.pop_if(|poly| poly.is_empty()).is_some() {}
        require!(
            product == polys(numerator) && product.len() <= found.order(),
            "a numerator",
            input
        );
    }
    while reversed.pop_if(|poly| poly.is_empty()).is_some() {}
    require!(
        reversed == denominator && found.numerators().len() == components,
        "the denominator",
        input
    );
    let (next, term) = (|count| found.next_terms(count, &options), |k| found.term(k, &options));
    require!(
        continues(ring, &recurrence, terms, components, &next, &term),
        "a further term",
        input
    );
    Ok(())
}

/// Compares `annihilator` and its further terms.
///
/// # Errors
/// If a result is wrong.
pub fn annihilator(sampler: &mut Sampler, size: usize) -> Outcome {
    let ring = Ring { prime: None, precision: 1 + sampler.index(1 + size / 4) };
    let (options, mut draw) =
        (Options::default().with_seed(sampler.next_u64()), Draw::new(sampler, ring));
    let order = draw.below(2 + size / 5);
    let (components, terms) = draw.terms(order, ring.precision);
    let input =
        sequence(components, &terms).with_precision(ring.precision).expect("it is positive");
    let (found, basis) = (exact::annihilator(&input, &options), ring.annihilator(&terms));
    let (Ok(found), Some(basis)) = (&found, &basis) else {
        require!(
            basis.is_none() && matches!(found, Err(Error::NotEnoughTerms { .. })),
            "a refusal",
            input
        );
        return Ok(());
    };
    require!(
        found.ideal().basis().iter().map(|poly| polys(poly)).eq(basis.clone()),
        "annihilator",
        input
    );
    let (next, term) = (|count| found.next_terms(count, &options), |k| found.term(k, &options));
    require!(continues(ring, &basis[0], terms, components, &next, &term), "a further term", input);
    Ok(())
}

/// Compares every function on matrices.
///
/// # Errors
/// If a result is wrong.
pub fn matrices(sampler: &mut Sampler, size: usize) -> Outcome {
    let ring = Ring { prime: None, precision: 1 + sampler.index(2) * sampler.index(3) };
    let (options, mut draw) =
        (Options::default().with_seed(sampler.next_u64()), Draw::new(sampler, ring));
    let rows = draw.below(2 + size / (2 + ring.precision));
    let cols =
        if ring.precision == 1 && draw.below(2) == 0 { draw.below(2 + size / 2) } else { rows };
    let dense = draw.matrix(rows, cols, ring.precision);
    let entries = (0..rows * cols)
        .map(|k| (k / cols, k % cols, Polynomial::new(dense[k / cols][k % cols].clone())));
    let matrix = Matrix::new(rows, cols, ring.precision, entries).expect("the entries fit");
    let constant = |poly: &Poly| poly.first().cloned().unwrap_or_default();
    let numbers: Vec<Vec<_>> = dense.iter().map(|row| row.iter().map(constant).collect()).collect();
    let rank = echelon(numbers.clone()).len();

    if rows == cols {
        let (charpoly, minimal) = (ring.charpoly(&dense), ring.minimal_polynomial(&dense));
        let value = if rows % 2 == 0 { charpoly[0].clone() } else { ring.sub(&[], &charpoly[0]) };
        require!(
            exact::determinant(&matrix, &options) == Ok(Polynomial::new(value)),
            "determinant",
            matrix
        );
        require!(
            exact::charpoly(&matrix, &options).is_ok_and(|c| polys(&c) == charpoly),
            "charpoly",
            matrix
        );
        let ideal = exact::minimal_polynomial(&matrix, &options);
        require!(
            ideal.is_ok_and(|i| i.basis().iter().map(|g| polys(g)).eq(minimal)),
            "minpoly",
            matrix
        );
    }

    let right: Vec<_> = (0..rows).map(|_| draw.poly(ring.precision)).collect();
    let augmented = numbers.iter().zip(&right).map(|(row, b)| [&row[..], &[constant(b)]].concat());
    let needed = if ring.precision > 1 { rows } else { echelon(augmented.collect()).len() };
    let given: Vec<_> = right.iter().cloned().map(Polynomial::new).collect();
    let is_right = match exact::solve(&matrix, &given, &options) {
        Ok(v) => rank == needed && dense.iter().map(|row| ring.dot(row, &polys(&v))).eq(right),
        Err(error) => rank < needed && matches!(error, Error::Matrix(_)),
    };
    require!(is_right, "solve", (&matrix, given));

    if ring.precision == 1 {
        require!(exact::rank(&matrix, &options) == Ok(rank), "rank", matrix);
        let basis = oracle::kernel(numbers, cols);
        let entries = basis.iter().enumerate().flat_map(|(i, vector)| {
            vector
                .iter()
                .enumerate()
                .map(move |(j, value)| (i, j, Polynomial::new([value.clone()])))
        });
        let basis = Matrix::new(basis.len(), cols, 1, entries);
        require!(
            exact::kernel(&matrix, Side::Right, KernelForm::Echelon, &options) == basis,
            "kernel",
            matrix
        );
        let left = exact::kernel(&matrix.transpose(), Side::Left, KernelForm::Basis, &options);
        require!(left == basis, "the left kernel of the transpose", matrix);
    }
    Ok(())
}
