using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>Maximises a generalized linear model's quasi-likelihood, in white coefficients.</summary>
internal sealed class GlmFitter(Predictors predictors, GlmFamily family, double[] y, double[] offset)
{
    private const int MaxSteps = 200;

    private readonly WeightedRows design = predictors.Columns;

    public double[] Fit()
    {
        RefuseSeparation();
        double[] coefficients = Start();
        double height = Height(coefficients),
            lastSize = double.PositiveInfinity;
        for (int iteration = 0; iteration < MaxSteps && Doubles.IsFinite(height); iteration++)
        {
            // The size is the mean score beside its spread, which has no units. It stops falling at rounding error.
            var (step, size) = NewtonStep(coefficients);
            if (size < 1e-15 || (size < 1e-8 && size > lastSize / 2) || IsNegligible(step, coefficients))
                return coefficients;
            lastSize = size;

            double[] trial = coefficients;
            double next = double.NaN,
                least = size < 1e-5 ? -double.MaxValue : height;
            for (double length = 1; !(next >= least) && length > 1e-18; length /= 2)
                next = Height(trial = [.. coefficients.Zip(step, (c, s) => c + length * s)]);
            (coefficients, height) = (trial, next >= least ? next : double.NaN);
        }
        throw Failure.MarkAbsence(
            Failure.NotConverged(
                $"The fit of the {family} model",
                "no coefficients were found that solve its equations with every mean inside the family's range."
            )
        );
    }

    public double[] LinearPredictor(double[] coefficients)
    {
        var eta = new double[design.Stride];
        design.Combine(coefficients, 0, eta);
        Kernels.Widest.AddScaled(offset, 1, eta);
        return eta;
    }

    private static bool IsNegligible(double[] step, double[] coefficients) =>
        Vectors.Dot(step, step) <= 1e-31 * Vectors.Dot(coefficients, coefficients);

    /// <summary>
    /// The fit runs off to infinity if some direction lowers no row's fit. That is so exactly when zero is not inside the
    /// hull of the rows, each signed by the way it wants to go, and taken with both signs if it wants to stay.
    /// </summary>
    private void RefuseSeparation()
    {
        int[] escapes = Array.ConvertAll(y, family.Escape);
        if (Array.TrueForAll(escapes, sign => sign == 0))
            return;

        WeightedRows signed = design.Gather([
            .. Enumerable.Range(0, y.Length),
            .. Enumerable.Range(0, y.Length).Where(i => escapes[i] == 0),
        ]);
        for (int j = 0; j < signed.Dimension; j++)
        {
            for (int i = 0; i < signed.Count; i++)
                signed[i, j] *= i >= y.Length || escapes[i] < 0 ? -1 : 1;
        }
        using var solver = DualSolver.Rent();
        if (Doubles.IsFinite(solver.Solve(signed, default, SolverOptions.Default.StoppingRule()).Statistic))
            return;
        throw Failure.Degenerate(
            "There is separation: a combination of the predictors tells perfectly where y is at the end of its range, in all rows or "
                + "in a group of them, so a coefficient is infinite. Leave out or merge the predictor that separates.",
            nameof(y)
        );
    }

    /// <summary>
    /// Least squares on the linked responses, drawn ever nearer their mean in case that leaves the family's range.
    /// </summary>
    private double[] Start()
    {
        double[] values = new double[design.Stride];
        y.CopyTo(values, 0);
        double mean = design.Sum(values) / design.Total,
            size = y.Average(Math.Abs);
        return new[] { 0.9, 0.5, 0 }
            .Select(share =>
            {
                for (int i = 0; i < y.Length; i++)
                {
                    double eta = family.Link.Link(mean + share * (y[i] - mean));
                    values[i] = (Doubles.IsFinite(eta) ? eta : family.Link.Link(size)) - offset[i];
                }
                return predictors.Project(values);
            })
            .OrderByDescending(Height)
            .First();
    }

    private double Height(double[] coefficients)
    {
        double[] eta = LinearPredictor(coefficients);
        double height = 0;
        for (int i = 0; i < y.Length; i++)
        {
            Jet row = family.QuasiLikelihood(y[i], eta[i]).Height;
            height += Doubles.IsFinite(row.First) ? design.Weight(i) * row.Value : double.NaN;
        }
        return height;
    }

    /// <summary>Newton's step where the quasi-likelihood is concave, and Fisher scoring's elsewhere.</summary>
    private (double[] Step, double Size) NewtonStep(double[] coefficients)
    {
        int p = predictors.Count;
        double[] scores = LinearPredictor(coefficients),
            observed = new double[design.Stride],
            expected = new double[design.Stride];
        double spread = 0;
        for (int i = 0; i < y.Length; i++)
        {
            var ((_, score, slope, _), information) = family.QuasiLikelihood(y[i], scores[i]);
            double share = design.Weight(i) / design.Total;
            (scores[i], observed[i], expected[i]) = (score, -share * slope, share * information);
            spread += share * score * score;
        }

        double[] step = predictors.Project(scores),
            hessian = new double[p * p];
        double size = spread > 0 ? Math.Sqrt(Vectors.Dot(step, step) / spread) : 0;
        Predictors.Gram(design, observed, scores, hessian);
        if (!(Cholesky.Factor(hessian, p) > 1e-12))
        {
            Predictors.Gram(design, expected, scores, hessian);
            Cholesky.Factor(hessian, p);
        }
        Cholesky.Solve(hessian, step, step);
        return (step, size);
    }
}
