use crate::support::*;

fn binomial(n: usize, k: usize) -> f64 {
    (0..k).fold(1.0, |value, i| value * (n as f64 - i as f64) / (i + 1) as f64)
}

fn sine_and_cosine(kind: Kind, x: f64) -> (f64, f64) {
    if kind == Kind::Hyperbolic { (x.sinh(), x.cosh()) } else { x.sin_cos() }
}

/// The paper's normalizing coefficients.
fn coefficients(kind: Kind, n: usize, alpha: f64) -> Vec<f64> {
    let (sine, cosine) = sine_and_cosine(kind, alpha / 2.0);
    let term = |i: usize, r: usize| binomial(n, i - r) * binomial(i - r, r) * (2.0 * cosine).powi((i - 2 * r) as i32);
    (0..=2 * n).map(|i| (0..=i / 2).map(|r| term(i, r)).sum::<f64>() / sine.powi(2 * n as i32)).collect()
}

#[check]
fn the_basis_is_the_papers() {
    for kind in [Kind::Trigonometric, Kind::Hyperbolic] {
        for (n, alpha, u) in [(1, 2.0, 0.3), (3, 1.5, 1.2), (7, 3.0, 1.5), (12, 0.4, 0.39)] {
            let (p, q) = (sine_and_cosine(kind, (alpha - u) / 2.0).0, sine_and_cosine(kind, u / 2.0).0);
            let expected: Vec<f64> = (0..)
                .zip(coefficients(kind, n, alpha))
                .map(|(i, t)| t * p.powi(2 * n as i32 - i) * q.powi(i))
                .collect();
            assert_near(&Space::new(kind, n, alpha).unwrap().basis(u).unwrap(), &expected, 1e-14, (kind, n));
        }
    }
}

#[check]
fn the_limit_is_bernstein() {
    for kind in KINDS {
        let degree = kind.degree(3);
        let expected: Vec<f64> = (0..=degree)
            .map(|i| binomial(degree, i) * 0.3f64.powi(i as i32) * 0.7f64.powi((degree - i) as i32))
            .collect();
        assert_near(&Space::new(kind, 3, 0.0).unwrap().basis(0.3).unwrap(), &expected, 1e-15, kind);
        assert_near(&Space::new(kind, 3, 1e-6).unwrap().basis(0.3e-6).unwrap(), &expected, 1e-12, kind);
    }
}

#[check]
fn the_basis_is_normalized_positive_symmetric_and_interpolates_its_ends() {
    let mut rng = Rng::with_seed(1);
    for case in 0..1500 {
        let (kind, order) = (KINDS[case % 3], if case % 7 == 0 { 64 } else { rng.usize(1..=64) });
        let alpha = any_alpha(&mut rng, kind);
        let (space, u) = (Space::new(kind, order, alpha).unwrap(), alpha * rng.f64());
        let (values, context) = (space.basis(u).unwrap(), (kind, order, alpha, u));
        assert_near(&[values.iter().sum()], &[1.0], 1e-14, context);
        assert!(values.iter().all(|&value| value >= 0.0), "{context:?}");
        assert_near(&space.basis(alpha - u).unwrap().into_iter().rev().collect::<Vec<_>>(), &values, 1e-11, context);
        assert_eq!((space.basis(0.0).unwrap()[0], space.basis(alpha).unwrap()[values.len() - 1]), (1.0, 1.0));
    }
}

/// The paper's recursion: each order from the one before and the first, by the product rule.
fn papers_matrix(kind: Kind, order: usize, alpha: f64) -> Vec<Vec<f64>> {
    let ((sine, cosine), (half_sine, half_cosine)) = (sine_and_cosine(kind, alpha), sine_and_cosine(kind, alpha / 2.0));
    let first = [vec![1.0; 3], vec![0.0, half_sine / half_cosine, sine], vec![1.0, 1.0, cosine]];
    let mut rows = first.to_vec();
    for n in 1..order {
        let [one, old, new] = [1, n, n + 1].map(|n| coefficients(kind, n, alpha));
        let times = |a: &[f64], b: &[f64]| -> Vec<f64> {
            (0..new.len())
                .map(|r| {
                    (0..3)
                        .filter(|&j| j <= r && r - j < a.len())
                        .map(|j| a[r - j] * b[j] * old[r - j] * one[j] / new[r])
                        .sum()
                })
                .collect()
        };
        let plus = |a: Vec<f64>, sign: f64, b: Vec<f64>| a.iter().zip(b).map(|(a, b)| a + sign * b).collect();
        let (top_sine, top_cosine) = (rows[2 * n - 1].clone(), rows[2 * n].clone());
        rows = rows.iter().map(|row| times(row, &first[0])).collect();
        rows.push(plus(times(&top_sine, &first[2]), 1.0, times(&top_cosine, &first[1])));
        rows.push(plus(
            times(&top_cosine, &first[2]),
            if kind == Kind::Hyperbolic { 1.0 } else { -1.0 },
            times(&top_sine, &first[1]),
        ));
    }
    rows
}

#[check]
fn the_matrices_agree_with_the_papers_recursion() {
    for kind in [Kind::Trigonometric, Kind::Hyperbolic] {
        for order in [1, 2, 3, 5, 9, 16] {
            for alpha in [1e-4, 0.02, 0.7, 2.0, 3.0] {
                let (own, papers) = (
                    Space::new(kind, order, alpha).unwrap().transformation().unwrap(),
                    papers_matrix(kind, order, alpha),
                );
                assert_eq!(own.len(), papers.len());
                own.iter().zip(&papers).for_each(|(own, papers)| assert_near(own, papers, 1e-12, (kind, order, alpha)));
            }
        }
    }
}

#[check]
fn the_polynomial_matrix_gives_the_powers() {
    let space = Space::new(Kind::Polynomial, 5, 2.0).unwrap();
    let powers: Vec<f64> =
        space.transformation().unwrap().iter().map(|row| dot(row, &space.basis(1.3).unwrap())).collect();
    assert_near(&powers, &(0..=5).map(|power| 1.3f64.powi(power)).collect::<Vec<_>>(), 1e-14, ());
}
