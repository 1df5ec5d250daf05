namespace EmpiricalLikelihood.Models;

/// <summary>
/// The iterate of a sample that has a solver of its own, as a mean has. That gives the statistic and its gradient at each position, and
/// the Hessian is taken from differences of the gradient. So any smooth model can be one of several samples.
/// </summary>
internal sealed class SolvedIterate(SampleModel sample, LikelihoodRatio ratio, SolverOptions options) : SampleIterate
{
    /// <summary>In standard errors, which never reach beyond the hull's edge.</summary>
    private const double DifferenceStep = 1e-4;

    /// <summary>The Hessian is kept while it foretells the change in the gradient to this share.</summary>
    private const double GoodPrediction = 0.01;

    /// <summary>Where the statistic is flat, a standard error is held to about this many times the distance from the estimate.</summary>
    private const double MaxError = 10;

    /// <summary>A parameter on its bound has a slope only on one side, which is taken this far from it.</summary>
    private const double BesideBound = 1e-15;

    private readonly int d = sample.Dimension;

    /// <summary>A point at which the sample's own search fails is only a step that is rejected, so it adds no doubt.</summary>
    private readonly SolverOptions trial = options.With(findings: null);

    private double[] start = [],
        step = [],
        slope = [],
        predicted = [];

    public override double SampleSize => sample.SampleSize;

    public override double Work => sample.Units.Count * (50.0 + d * d);

    public override (double Least, double Greatest) Range => sample.WhiteRange;

    /// <summary>The side on which a coordinate is sure to have room.</summary>
    private int Side => sample.Variation == Variation.Downward ? -1 : 1;

    public override bool Restart() => StartAt(new double[d]);

    public bool StartAt(double[] position)
    {
        Response.Set(Matrices.Diagonal(d, sample.WhiteError));
        Hessian.Set(Matrices.Diagonal(d, 1));
        Gradient.Reset(d);
        (start, step) = (position, new double[d]);
        return Move(0);
    }

    public override bool Expand()
    {
        double[] gradient = InSteps(slope);
        double miss = 0,
            change = 0;
        for (int k = 0; k < d; k++)
            (miss, change) = (miss + Math.Pow(gradient[k] - predicted[k], 2), change + Math.Pow(gradient[k] - Gradient[k], 2));
        if (miss > GoodPrediction * GoodPrediction * change && !Rescale(DifferenceHessian(gradient)))
            return false;
        Gradient.Set(InSteps(slope));
        return true;
    }

    public override double Prepare(ReadOnlySpan<double> step, ReadOnlySpan<double> slope, double growth)
    {
        (start, this.step) = (Position.Span.ToArray(), step.ToArray());
        return 1;
    }

    public override bool Move(double length)
    {
        double[] position = Displace(start, step, length);
        Position.Set(position);
        Matrices.Multiply(Hessian, step, predicted = new double[d]);
        Vectors.Scale(predicted, length, predicted);
        Vectors.AddScaled(Gradient, 1, predicted);
        Statistic = Solve(position, slope = new double[d]);
        return Doubles.IsFinite(Statistic) && Doubles.AreFinite(slope);
    }

    private double[] Displace(ReadOnlySpan<double> from, double[] by, double share)
    {
        var position = new double[d];
        for (int j = 0; j < d; j++)
            position[j] = Doubles.Clamp(from[j] + share * Vectors.Dot(by, Response.Row(j, d)), Range.Least, Range.Greatest);
        return position;
    }

    /// <summary>Returns the statistic, and writes its gradient. It overwrites the position.</summary>
    private double Solve(double[] position, double[] gradient)
    {
        double distance = Vectors.Normalize(position);
        if (distance == 0 && sample.Variation is Variation.Smooth or Variation.None)
            return 0;
        position[0] = distance == 0 ? Side : position[0];
        var details = StatisticDetails.RentForGradient();
        try
        {
            double statistic = ratio.StatisticAt(sample, position, distance == 0 ? BesideBound : distance, trial, details);
            details.Gradient.CopyTo(gradient);
            return distance == 0 ? 0 : statistic;
        }
        catch (Exception failure) when (Failure.IsStall(failure))
        {
            return double.PositiveInfinity;
        }
        finally
        {
            details.Return();
        }
    }

    /// <summary>Half of a gradient in the position, as one in ξ.</summary>
    private double[] InSteps(double[] gradient)
    {
        var inSteps = new double[d];
        Matrices.MultiplyTransposed(Response, gradient, inSteps);
        Vectors.Scale(inSteps, 0.5, inSteps);
        return inSteps;
    }

    private double[] DifferenceHessian(double[] gradient)
    {
        var hessian = new double[d * d];
        for (int k = 0; k < d; k++)
        {
            var beside = new double[d];
            bool exists = Doubles.IsFinite(Solve(Displace(Position, Vectors.Axis(d, k), Side * DifferenceStep), beside));
            beside = InSteps(beside);
            for (int j = 0; j < d; j++)
            {
                double half = exists ? (beside[j] - gradient[j]) / (2 * Side * DifferenceStep) : double.NaN;
                hessian[j * d + k] += half;
                hessian[k * d + j] += half;
            }
        }
        return hessian;
    }

    /// <summary>Takes the standard errors from a Hessian, made positive if need be. Returns false if it is not finite.</summary>
    private bool Rescale(double[] hessian)
    {
        if (!Doubles.AreFinite(hessian))
            return false;
        double[] response = Response.Span.ToArray(),
            metric = new double[d * d],
            whitener = new double[d * d];
        double ridge = Vectors.Dot(response, response) / Math.Pow(MaxError * (1 + Vectors.Length(Position)), 2);
        for (double extra = 0; ; extra += 2 * Vectors.Length(hessian))
        {
            Matrices.Diagonal(d, ridge + extra).CopyTo(metric, 0);
            Vectors.AddScaled(hessian, 1, metric);
            if (Cholesky.Factor(metric, d) > 0 || extra > 0)
                break;
        }
        Cholesky.Whitener(metric, d, whitener);
        double[] transposed = Matrices.FromColumns(Matrices.Rows(whitener, d));
        Response.Set(Matrices.Product(response, transposed, d));
        Hessian.Set(Matrices.Product(whitener, Matrices.Product(hessian, transposed, d), d));
        return true;
    }
}
