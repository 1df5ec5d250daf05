namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// One step of sequential quadratic programming: it joins the samples' quadratic models under the constraints, reduces them to a
/// <see cref="LocalProfile"/>, and steps onto that and along it. One thread's workspace.
/// </summary>
internal sealed class NewtonDirection(List<SampleIterate> samples) : QuadraticProgram.IHessian
{
    /// <summary>A slope does not fix a place on a profile that has less than this share of a parabola's curvature.</summary>
    private const double FirmCurvature = 0.5;

    /// <summary>In standard errors.</summary>
    private const double SaddleStep = 0.3;

    private readonly QuadraticProgram program = new();
    private readonly ReusableVector gradient = new(),
        multipliers = new(),
        wanted = new(),
        kink = new();

    /// <summary>The coordinates that this step takes to their bounds, and the constraints that are no combination of others.</summary>
    private readonly List<(int Coordinate, double Bound)> active = [];
    private readonly List<int> independent = [];
    private Constraints constraints = null!;
    private double? kinkRoom;
    private double penalty,
        straightening,
        curvatureFactor;

    /// <summary>x where the step starts.</summary>
    public ReusableVector Position { get; } = new();

    /// <summary>ξ.</summary>
    public ReusableVector Step { get; } = new();

    /// <summary>Half the gradient in ξ that is expected after the step.</summary>
    public ReusableVector Slope { get; } = new();

    public LocalProfile Profile { get; private set; }

    /// <summary>Where the profile meets the target.</summary>
    public RayPoint Aim { get; private set; }

    /// <summary>The step's change in the distance.</summary>
    public double Advance { get; private set; }

    /// <summary>Whether the models have a minimum along the constraints, so that the iterate is near no saddle.</summary>
    public bool IsConvex => program.Ridge == 0;

    private int Size => gradient.Length;

    public void Release() => constraints = null!;

    /// <summary>Plans a step from expanded samples. A bound or a kink that it would cross becomes a constraint, and it is planned again.</summary>
    public void Plan(Constraints linearized, in RayTarget target, double reach)
    {
        (constraints, kinkRoom) = (linearized, null);
        Gather(gradient, static sample => sample.Gradient);
        Span<double> move = stackalloc double[Position.Length];
        active.Clear();
        while (true)
        {
            Solve();
            Aim = Profile.Meet(target);
            Advance = Profile.StandardError > 0 ? Profile.StepTowards(Aim.Distance, reach) : 0;
            Step.Set(program.Centre);
            Vectors.AddScaled(program.Tangent, Advance, Step);
            ToMove(Step, move);
            if (TryActivateBound(move))
                continue;
            if (kinkRoom is not null || (kinkRoom = constraints.FindKink(move, kink.Reset(move.Length))) is null)
                break;
        }
        ChooseMerit();
    }

    /// <summary>At a saddle, where symmetric data can lead, this turns the step downhill. Returns false at a minimum.</summary>
    public bool TryLeaveSaddle()
    {
        Vectors.AddScaled(program.Concave, SaddleStep, Step);
        return program.Concave.Length > 0;
    }

    /// <summary>Lays a vector of each sample end to end.</summary>
    public void Gather(ReusableVector destination, Func<SampleIterate, ReusableVector> part)
    {
        int length = 0;
        foreach (SampleIterate sample in samples)
            length += part(sample).Length;
        Span<double> rest = destination.Reset(length);
        foreach (SampleIterate sample in samples)
        {
            part(sample).Span.CopyTo(rest);
            rest = rest.Slice(part(sample).Length);
        }
    }

    /// <summary>Writes x where the profile has a distance, to first order.</summary>
    public void WritePosition(double distance, Span<double> destination)
    {
        Span<double> step = stackalloc double[Size];
        program.Centre.Span.CopyTo(step);
        Vectors.AddScaled(program.Tangent, distance - Profile.Distance, step);
        ToMove(step, destination);
        Vectors.AddScaled(Position, 1, destination);
    }

    /// <summary>An augmented Lagrangian, whose model has its minimum at the end of the step; NaN if the constraints have no value.</summary>
    public double Merit(ReadOnlySpan<double> position, double statistic)
    {
        Span<double> move = stackalloc double[position.Length],
            changes = stackalloc double[constraints.Ray.Length],
            white = stackalloc double[wanted.Length];
        position.CopyTo(move);
        Vectors.AddScaled(Position, -1, move);
        Matrices.Multiply(constraints.Rows, move, changes);
        if (!constraints.Correct(position, statistic, changes))
            return double.NaN;
        Vectors.Scale(changes, straightening, changes);

        for (int k = 0; k < white.Length; k++)
        {
            int row = independent[k];
            white[k] =
                row < active.Count ? move[active[row].Coordinate]
                : row == active.Count ? Vectors.Dot(kink, move)
                : changes[row - active.Count - 1];
        }
        program.Rows.Solve(white);
        double lagrangian = statistic - 2 * Vectors.Dot(multipliers, white);
        Vectors.AddScaled(wanted, -1, white);
        return lagrangian + penalty * Vectors.Dot(white, white);
    }

    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        int first = 0;
        foreach (SampleIterate sample in samples)
        {
            int size = sample.Gradient.Length;
            Matrices.Multiply(sample.Hessian, vector.Slice(first, size), product.Slice(first, size));
            first += size;
        }
    }

    public void AddCurvature(ReadOnlySpan<double> vector, Span<double> product)
    {
        Span<double> move = stackalloc double[Position.Length],
            bend = stackalloc double[Position.Length],
            row = stackalloc double[Size];
        double length = Vectors.Length(vector);
        ToMove(vector, move);
        Vectors.Scale(move, 1 / length, move);
        if (length > 0 && curvatureFactor != 0 && constraints.TryBend(move, bend))
            Vectors.AddScaled(ToRow(bend, row), -curvatureFactor * length, product);
    }

    private void Solve()
    {
        Span<double> row = stackalloc double[Size],
            axis = stackalloc double[Position.Length];
        program.Reset(Size, active.Count + 1 + constraints.Ray.Length);
        independent.Clear();
        for (int k = 0; k < active.Count; k++)
        {
            axis.Clear();
            axis[active[k].Coordinate] = 1;
            Constrain(k, ToRow(axis, row), Position[active[k].Coordinate] - active[k].Bound, 0);
        }
        if (kinkRoom is { } room)
            Constrain(active.Count, ToRow(kink, row), -room, 0);
        for (int k = 0; k < constraints.Ray.Length; k++)
        {
            Span<double> own = constraints.Rows.Row(k, Position.Length);
            Constrain(active.Count + 1 + k, ToRow(own, row), Vectors.Dot(own, Position), constraints.Ray[k]);
        }

        // A single constraint's multiplier is about the gradient's part along it.
        curvatureFactor =
            constraints.Ray.Length == 1 && Vectors.Dot(gradient, row) * constraints.Ray[0] > 0
                ? Vectors.Dot(gradient, row) / Vectors.Dot(row, row)
                : 0;
        program.Solve(gradient, this);
        Profile = Reduce();
    }

    private void Constrain(int index, ReadOnlySpan<double> row, double value, double rate)
    {
        if (program.Constrain(row, value, rate))
            independent.Add(index);
    }

    /// <summary>The samples' models along the line of the program's minima. It leaves the slope that at the centre.</summary>
    private LocalProfile Reduce()
    {
        var (value, decrement) = (0.0, 0.0);
        foreach (SampleIterate sample in samples)
            (value, decrement) = (value + sample.Statistic - sample.Decrement, decrement + sample.Decrement);
        Span<double> centre = program.Centre,
            tangent = program.Tangent,
            bent = stackalloc double[Size];
        Multiply(centre, Slope.Reset(Size));
        Multiply(tangent, bent);
        Vectors.AddScaled(gradient, 1, Slope);
        double length = Vectors.Length(tangent);
        return new(
            program.Distance,
            value + Vectors.Dot(centre, gradient) + Vectors.Dot(centre, Slope),
            2 * Vectors.Dot(tangent, Slope),
            2 * Vectors.Dot(tangent, bent),
            length > 0 ? 1 / length : 0,
            decrement + Vectors.Dot(centre, centre)
        );
    }

    /// <summary>Of the bounds that a move crosses, this takes one that it starts on, or else the one that going farther would cross fastest.</summary>
    private bool TryActivateBound(ReadOnlySpan<double> move)
    {
        Span<double> rates = stackalloc double[move.Length];
        ToMove(program.Tangent, rates);
        var (chosen, highest, k) = ((Coordinate: -1, Bound: 0.0), (false, double.NegativeInfinity), 0);
        foreach (SampleIterate sample in samples)
        {
            for (int j = 0; j < sample.Position.Length; j++, k++)
            {
                var (own, held) = (sample.Range, constraints.Range(k));
                double end = Position[k] + move[k],
                    bound = Doubles.Clamp(end, Math.Max(own.Least, held.Least), Math.Min(own.Greatest, held.Greatest));
                var priority = (Position[k] == bound, end > bound ? rates[k] : -rates[k]);
                if (Math.Abs(end - bound) > 0 && priority.CompareTo(highest) > 0 && !IsActive(k))
                    (chosen, highest) = ((k, bound), priority);
            }
        }
        if (chosen.Coordinate >= 0)
            active.Add(chosen);
        return chosen.Coordinate >= 0;
    }

    private bool IsActive(int coordinate)
    {
        foreach (var (other, _) in active)
        {
            if (other == coordinate)
                return true;
        }
        return false;
    }

    /// <summary>Finds the multipliers at the end of the step, and the least penalty that makes the step a descent.</summary>
    private void ChooseMerit()
    {
        Span<double> bent = stackalloc double[Size];
        Multiply(program.Tangent, bent);
        Vectors.AddScaled(bent, Advance * Profile.Growth(Advance), Slope);
        multipliers.Reset(independent.Count);
        wanted.Reset(independent.Count);
        for (int k = 0; k < independent.Count; k++)
            (multipliers[k], wanted[k]) = (Vectors.Dot(Slope, program.Rows.Basis[k]), Vectors.Dot(Step, program.Rows.Basis[k]));

        // Only the slope's part along the constraints is left at a minimum.
        Slope.Reset(Size);
        for (int k = 0; k < independent.Count; k++)
            Vectors.AddScaled(program.Rows.Basis[k], multipliers[k], Slope);
        straightening = constraints.Ray.Length == 1 && Advance != 0 ? Straightening() : 1;
        double curvature = program.SquaredRate > 0 ? Profile.Curvature / 2 / program.SquaredRate : 0;
        penalty = Math.Max(0, FirmCurvature - curvature + 2 * Math.Max(0, -curvature));
    }

    /// <summary>
    /// Any rising function of a quantity has the same contours, so one that falls behind its tangent over the step is scaled to keep up
    /// with it. The merit would otherwise refuse a good step.
    /// </summary>
    private double Straightening()
    {
        Span<double> position = stackalloc double[Position.Length];
        ToMove(program.Rows.Basis[^1], position);
        Vectors.Scale(position, wanted[wanted.Length - 1], position);
        double linear = Vectors.Dot(constraints.Rows, position);
        Span<double> change = stackalloc[] { linear };
        Vectors.AddScaled(Position, 1, position);
        bool isBehind =
            constraints.Correct(position, double.PositiveInfinity, change) && (linear - change[0]) * constraints.Ray[0] > 0;
        return isBehind && linear / change[0] is > 0.1 and < 10 ? linear / change[0] : 1;
    }

    /// <summary>The change in x for a step ξ.</summary>
    private void ToMove(ReadOnlySpan<double> step, Span<double> move)
    {
        var (from, to) = (0, 0);
        foreach (SampleIterate sample in samples)
        {
            Matrices.Multiply(sample.Response, step.Slice(from, sample.Gradient.Length), move.Slice(to, sample.Position.Length));
            (from, to) = (from + sample.Gradient.Length, to + sample.Position.Length);
        }
    }

    /// <summary>A linear function of x as one of ξ.</summary>
    private Span<double> ToRow(ReadOnlySpan<double> function, Span<double> row)
    {
        var (from, to) = (0, 0);
        foreach (SampleIterate sample in samples)
        {
            var (coordinates, size) = (sample.Position.Length, sample.Gradient.Length);
            Matrices.MultiplyTransposed(sample.Response, function.Slice(from, coordinates), row.Slice(to, size));
            (from, to) = (from + coordinates, to + size);
        }
        return row;
    }
}
