//! Schoolbook polynomials and Gaussian elimination on fractions.

use exact::RBig;

/// Constant first, without trailing zeros.
pub(super) type Poly = Vec<RBig>;

/// Q\[x\] or F_p\[x\], modulo x^`precision`.
#[derive(Clone, Copy)]
pub(super) struct Ring {
    pub(super) prime: Option<u64>,
    pub(super) precision: usize,
}

impl Ring {
    fn reduce(self, number: RBig) -> RBig {
        let Some(prime) = self.prime.map(RBig::from) else { return number };
        &number - RBig::from((&number / &prime).floor()) * prime
    }

    fn inverse(self, number: &RBig) -> RBig {
        let Some(prime) = self.prime else { return RBig::ONE / number };
        let step = |power: RBig, bit: u32| {
            self.reduce(
                &power
                    * &power
                    * if (prime - 2) >> bit & 1 == 1 { number.clone() } else { RBig::ONE },
            )
        };
        (0..64).rev().fold(RBig::ONE, step)
    }

    pub(super) fn normal(self, poly: Poly) -> Poly {
        let mut poly: Poly =
            poly.into_iter().take(self.precision).map(|c| self.reduce(c)).collect();
        while poly.pop_if(|coeff| coeff.is_zero()).is_some() {}
        poly
    }

    pub(super) fn add(self, a: &[RBig], b: &[RBig]) -> Poly {
        self.normal((0..a.len().max(b.len())).map(|i| coeff(a, i) + coeff(b, i)).collect())
    }

    pub(super) fn sub(self, a: &[RBig], b: &[RBig]) -> Poly {
        self.add(a, &b.iter().map(|coeff| -coeff).collect::<Poly>())
    }

    pub(super) fn mul(self, a: &[RBig], b: &[RBig]) -> Poly {
        let mut product = vec![RBig::ZERO; a.len() + b.len()];
        for (i, left) in a.iter().enumerate() {
            product[i..].iter_mut().zip(b).for_each(|(sum, right)| *sum += left * right);
        }
        self.normal(product)
    }

    pub(super) fn dot<'a>(self, a: &[Poly], b: impl IntoIterator<Item = &'a Poly>) -> Poly {
        a.iter().zip(b).fold(Poly::new(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    pub(super) fn div_rem(self, a: &[RBig], b: &[RBig]) -> (Poly, Poly) {
        let (inverse, mut quotient, mut rest) =
            (self.inverse(&b[b.len() - 1]), Poly::new(), a.to_vec());
        while rest.len() >= b.len() {
            let mut term = vec![RBig::ZERO; rest.len() - b.len()];
            term.push(&rest[rest.len() - 1] * &inverse);
            (quotient, rest) = (self.add(&quotient, &term), self.sub(&rest, &self.mul(b, &term)));
        }
        (quotient, rest)
    }

    /// Whether the polynomials have no common factor, and the last has the leading coefficient that
    /// `guess` promises.
    pub(super) fn is_primitive(self, polys: &[Poly]) -> bool {
        let mut gcd = Poly::new();
        for mut other in polys.iter().cloned() {
            while !other.is_empty() {
                (other, gcd) = (self.div_rem(&gcd, &other).1, other);
            }
        }
        let mut content = RBig::ZERO;
        for mut other in polys.iter().flatten().cloned() {
            while !other.is_zero() {
                (other, content) =
                    (&content - RBig::from((&content / &other).floor()) * &other, other);
            }
        }
        let top = polys.last().and_then(|poly| poly.last());
        gcd.len() == 1
            && (&content * &content).is_one()
            && top.is_some_and(|top| top.is_one() || (self.prime.is_none() && *top > RBig::ZERO))
    }

    /// The least order up to N/2 of a recurrence over the field of rational functions.
    pub(super) fn least_order(self, terms: &[Vec<Poly>]) -> Option<usize> {
        (0..=terms.len() / 2).find(|&order| self.last_is_dependent(hankel(terms, order)))
    }

    /// By Bareiss's elimination.
    fn last_is_dependent(self, mut rows: Vec<Vec<Poly>>) -> bool {
        let mut previous = vec![RBig::ONE];
        while rows.len() > 1 {
            let first = rows.remove(0);
            let Some(pivot) = first.iter().position(|entry| !entry.is_empty()) else { continue };
            for row in &mut rows {
                let factor = row[pivot].clone();
                for (entry, above) in row.iter_mut().zip(&first) {
                    let minor =
                        self.sub(&self.mul(entry, &first[pivot]), &self.mul(above, &factor));
                    *entry = self.div_rem(&minor, &previous).0;
                }
            }
            previous = first[pivot].clone();
        }
        rows[0].iter().all(Vec::is_empty)
    }

    pub(super) fn annihilator(self, terms: &[Vec<Poly>]) -> Option<Vec<Vec<Poly>>> {
        (0..=terms.len() / 2).find_map(|order| self.relations(&hankel(terms, order)))
    }

    pub(super) fn minimal_polynomial(self, matrix: &[Vec<Poly>]) -> Vec<Vec<Poly>> {
        let powers: Vec<_> = self.powers(matrix).iter().map(|power| power.concat()).collect();
        self.relations(&powers).expect("Cayley and Hamilton give a monic relation")
    }

    /// By Newton's identities, from the traces of the powers.
    pub(super) fn charpoly(self, matrix: &[Vec<Poly>]) -> Vec<Poly> {
        let trace =
            |m: &Vec<Vec<Poly>>| (0..m.len()).fold(Poly::new(), |sum, i| self.add(&sum, &m[i][i]));
        let traces: Vec<_> = self.powers(matrix).iter().map(trace).collect();
        let mut coeffs = vec![vec![RBig::ONE]];
        for k in 1..=matrix.len() {
            coeffs.insert(
                0,
                self.mul(&self.dot(&coeffs, &traces[1..]), &[RBig::NEG_ONE / RBig::from(k)]),
            );
        }
        coeffs
    }

    /// M^0 to M^n.
    fn powers(self, matrix: &[Vec<Poly>]) -> Vec<Vec<Vec<Poly>>> {
        let size = matrix.len();
        let unit = |i| (0..size).map(|j| self.normal(vec![u8::from(i == j).into()])).collect();
        let times = |row: &Vec<Poly>| {
            (0..size).map(|j| self.dot(row, matrix.iter().map(|r| &r[j]))).collect()
        };
        let next = |power: &Vec<Vec<Poly>>| Some(power.iter().map(times).collect());
        std::iter::successors(Some((0..size).map(unit).collect()), next).take(size + 1).collect()
    }

    /// The reduced basis of the Σ c_j·y^j with Σ c_j·`vectors[j]` = 0, if the last vector depends on the
    /// others.
    fn relations(self, vectors: &[Vec<Poly>]) -> Option<Vec<Vec<Poly>>> {
        let (d, count) = (self.precision, vectors.len() * self.precision);
        let equation = |k: usize| {
            let entry =
                |m: usize| (k % d).checked_sub(m % d).map(|i| coeff(&vectors[m / d][k / d], i));
            (0..count).rev().map(|m| entry(m).unwrap_or_default()).collect()
        };
        // The monomials come in falling order, so each vector of the kernel leads with its own.
        let kernel = kernel((0..vectors[0].len() * d).map(equation).collect(), count);
        let leader = |vector: &Vec<RBig>| count - 1 - pivot(vector).expect("it is not zero");
        kernel.iter().find(|vector| leader(vector) == count - d)?;
        let (mut basis, mut least) = (Vec::new(), d);
        for vector in kernel.iter().rev() {
            let (y, x) = (leader(vector) / d, leader(vector) % d);
            if x < least {
                let rising: Vec<_> = vector.iter().rev().cloned().collect();
                basis.insert(
                    0,
                    rising.chunks(d).take(y + 1).map(|c| self.normal(c.to_vec())).collect(),
                );
                least = x;
            }
        }
        Some(basis)
    }
}

fn coeff(poly: &[RBig], exponent: usize) -> RBig {
    poly.get(exponent).cloned().unwrap_or_default()
}

/// The rows 0 to `order`, with every shift that all of them have.
fn hankel(terms: &[Vec<Poly>], order: usize) -> Vec<Vec<Poly>> {
    (0..=order).map(|row| terms[row..terms.len() - order + row].concat()).collect()
}

fn pivot(row: &[RBig]) -> Option<usize> {
    row.iter().position(|entry| !entry.is_zero())
}

/// The rows of the reduced echelon form that are not zero.
pub(super) fn echelon(rows: Vec<Vec<RBig>>) -> Vec<Vec<RBig>> {
    let clear = |row: &mut Vec<RBig>, by: &Vec<RBig>| {
        let factor = row[pivot(by).expect("it is not zero")].clone();
        row.iter_mut().zip(by).for_each(|(entry, other)| *entry -= &factor * other);
    };
    let mut form = Vec::new();
    for mut row in rows {
        form.iter().for_each(|known| clear(&mut row, known));
        if let Some(leading) = pivot(&row).map(|at| row[at].clone()) {
            row.iter_mut().for_each(|entry| *entry /= &leading);
            form.iter_mut().for_each(|known| clear(known, &row));
            form.push(row);
        }
    }
    form.sort_by_key(|row| pivot(row));
    form
}

/// The echelon basis of the right kernel.
pub(super) fn kernel(rows: Vec<Vec<RBig>>, cols: usize) -> Vec<Vec<RBig>> {
    let form = echelon(rows);
    let row_of = |column| form.iter().find(|row| pivot(row) == Some(column));
    let vector = |free: usize| {
        (0..cols).map(|j| row_of(j).map_or(u8::from(j == free).into(), |row| -&row[free])).collect()
    };
    echelon((0..cols).filter(|&column| row_of(column).is_none()).map(vector).collect())
}
