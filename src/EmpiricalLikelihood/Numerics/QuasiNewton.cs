namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// A descent by the BFGS method, one step at a time. Its line search asks only for the weak Wolfe conditions, so it also gets to a
/// minimum that lies on a kink (Lewis and Overton, 2013). Math.NET's needs a smooth function that exists everywhere.
/// </summary>
/// <param name="objective">The function.</param>
/// <param name="point">The start, which is then kept up to date.</param>
/// <param name="value">The function there.</param>
/// <param name="gradient">Its gradient there.</param>
/// <param name="inverseHessian">A first estimate, row-major.</param>
internal sealed class QuasiNewton(
    QuasiNewton.Objective objective,
    double[] point,
    double value,
    double[] gradient,
    double[] inverseHessian
)
{
    /// <summary>The usual constants: the share of the predicted fall that a step must gain, and of the slope that it may keep.</summary>
    private const double SufficientFall = 1e-4,
        FlatterSlope = 0.9;

    /// <summary>Enough halvings to exhaust a double.</summary>
    private const int MaxTrials = 60;

    /// <summary>Returns the value, which is NaN where there is none, and writes the gradient.</summary>
    public delegate double Objective(double[] point, double[] gradient);

    public double[] Point => point;

    public double Value => value;

    /// <summary>Takes a step. Returns false if none is predicted to lower the value by more than is negligible, or none does.</summary>
    /// <param name="negligible">The fall that does not matter.</param>
    /// <param name="maxLength">The longest step to try first.</param>
    /// <param name="isOver">Ends the search at once, after any value.</param>
    public bool TryStep(double negligible, double maxLength, Func<bool>? isOver = null)
    {
        double[] direction = Matrices.Product(inverseHessian, gradient);
        double slope = -Vectors.Dot(gradient, direction),
            length = Math.Min(1, maxLength / Vectors.Length(direction));
        var (low, high) = (0.0, double.PositiveInfinity);
        (double[] Point, double Value, double[] Gradient)? found = null;
        for (int trial = 0; trial < MaxTrials && -slope * (length - low) > 2 * negligible; trial++)
        {
            double[] next = [.. point],
                nextGradient = new double[point.Length];
            Vectors.AddScaled(direction, -length, next);
            double nextValue = objective(next, nextGradient);
            if (isOver?.Invoke() == true)
                return false;
            if (nextValue - value <= SufficientFall * length * slope)
            {
                (found, low) = ((next, nextValue, nextGradient), length);
                if (-Vectors.Dot(nextGradient, direction) >= FlatterSlope * slope)
                    break;
            }
            else
            {
                high = length;
            }
            length = double.IsInfinity(high) ? 2 * length : (low + high) / 2;
        }
        if (found is not { } step)
            return false;
        Update(step.Point, step.Gradient);
        (point, value, gradient) = step;
        return true;
    }

    private void Update(double[] next, double[] nextGradient)
    {
        double[] s = [.. next],
            y = [.. nextGradient];
        Vectors.AddScaled(point, -1, s);
        Vectors.AddScaled(gradient, -1, y);
        double curvature = Vectors.Dot(s, y);
        if (!(curvature > 0))
            return;

        double[] image = Matrices.Product(inverseHessian, y);
        double factor = (1 + Vectors.Dot(y, image) / curvature) / curvature;
        for (int j = 0; j < s.Length; j++)
        {
            Span<double> row = inverseHessian.AsSpan(j * s.Length, s.Length);
            Vectors.AddScaled(s, factor * s[j] - image[j] / curvature, row);
            Vectors.AddScaled(image, -s[j] / curvature, row);
        }
    }
}
