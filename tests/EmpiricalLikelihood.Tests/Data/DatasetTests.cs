using System.Collections;
using System.Data;
using System.Numerics;

namespace EmpiricalLikelihood.Tests.Data;

public class DatasetTests
{
    private static readonly Visit[] Visits =
    [
        .. Enumerable
            .Range(0, 30)
            .Select(i => new Visit(Math.Sin(i) + i % 3, i == 4 ? null : i * i % 7, (Dose)(i % 3 * 5), i % 2 == 0, $"p{i % 10}")),
    ];

    private enum Dose
    {
        None = 0,
        Low = 5,
        High = 10,
    }

    [Fact]
    public void EveryNumericTypeIsANumber()
    {
        IEnumerable[] columns =
        [
            new byte[] { 3 },
            new sbyte[] { 3 },
            new short[] { 3 },
            new ushort[] { 3 },
            new List<int> { 3 },
            new uint[] { 3 },
            new long?[] { 3 },
            new ulong[] { 3 },
            new nint[] { 3 },
            new nuint[] { 3 },
            new[] { 3f },
            new[] { 3m },
            new[] { (Half)3 },
            new Int128[] { 3 },
            new UInt128[] { 3 },
            new BigInteger[] { 3 },
            new ArrayList { 3 },
            Enumerable.Repeat(3.0, 1),
        ];
        columns
            .Select(column => Dataset.FromColumns(("x", column)).Numbers("x").Single())
            .Should()
            .OnlyContain(value => value == 3);
        Dataset.FromColumns(("x", new object[] { 1, 2.5, 3m })).Numbers("x").Should().Equal(1, 2.5, 3);
    }

    [Fact]
    public void ColumnsRecordsAndTablesGiveTheSameModel()
    {
        using var table = new DataTable();
        foreach (
            var (name, type) in new[]
            {
                ("Y", typeof(double)),
                ("Age", typeof(int)),
                ("Dose", typeof(Dose)),
                ("Male", typeof(bool)),
            }
        )
        {
            table.Columns.Add(name, type);
        }
        foreach (Visit visit in Visits.Append(Visits[0]))
            table.Rows.Add(visit.Y, visit.Age, visit.Dose, visit.Male);
        table.AcceptChanges();
        table.Rows[^1].Delete();

        Likelihood[] fits = Array.ConvertAll(
            [
                Dataset.FromRecords(Visits),
                Dataset.FromRecords(
                    Visits.Select(v => new
                    {
                        v.Y,
                        Age = (decimal?)v.Age,
                        Dose = (Dose?)v.Dose,
                        v.Male,
                    })
                ),
                Dataset.FromRecords(Visits.Select(v => new Cell(v.Y, v.Age ?? float.NaN, v.Dose) { Male = v.Male })),
                Dataset.FromDataTable(table),
                Dataset.FromColumns(
                    ("Y", Visits.Select(v => v.Y)),
                    ("Age", Visits.Select(v => v.Age)),
                    ("Dose", Visits.Select(v => v.Dose)),
                    ("Male", Visits.Select(v => v.Male))
                ),
            ],
            data => Likelihood.ForLinearRegression(data.WithoutMissing(), "Y ~ Age + Dose + Male")
        );
        fits[0].Names.Should().Equal("intercept", "Age", "Dose[Low]", "Dose[High]", "Male[True]");
        fits.Select(fit => $"{fit.Summary()}")
            .Distinct()
            .Should()
            .ContainSingle()
            .Which.Should()
            .Contain("1 row with missing values was left out");
    }

    [Fact]
    public void AMissingValueIsAnErrorOnlyWhereItIsUsed()
    {
        Dataset data = Dataset
            .FromRecords(Visits)
            .With("Note", Visits.Select((_, i) => i is 1 or 9 ? DBNull.Value : (object)"fine"));
        Likelihood.ForLinearRegression(data, "Y ~ . - Age - Note - Patient").Test(0, 0, 0, 0).Remarks.Should().BeEmpty();
        BadInputTests.Refused("data", "Column \"Age\" is missing a value at row 4 (counted from 0). WithoutMissing*", () =>
            Likelihood.ForLinearRegression(data, "Y ~ Age")
        );
        BadInputTests.Refused("name", "*\"Age\"* at row 3 (counted from 0; row 4 before*", () =>
            data.WithoutMissing("Note").Numbers("Age")
        );

        Dataset whole = data.WithoutMissing("Note").WithoutMissing("Age");
        (data.RowCount, whole.RowCount).Should().Be((30, 27));
        Likelihood
            .ForLinearRegression(whole, "Y ~ Age")
            .ClusteredBy(whole.Labels("Patient"))
            .Profile("Age")
            .Test(0)
            .Remarks.Should()
            .ContainMatch("3 rows with missing*");
    }

    [Fact]
    public void ALevelThatWasLeftOutHasNoCoefficient()
    {
        Dataset data = Dataset.FromRecords(Visits).With("Y", Visits.Select(v => v.Dose == Dose.None ? double.NaN : v.Y));
        Likelihood.ForLinearRegression(data.WithoutMissing("Y"), "Y ~ Dose").Names.Should().Equal("intercept", "Dose[High]");
    }

    [Fact]
    public void LabelsDifferWhereTheValuesDo()
    {
        const long Id = 1L << 60;
        var noon = new DateTime(2020, 1, 2, 12, 0, 0);
        var records = new[]
        {
            new
            {
                Id,
                When = noon,
                Share = 0.1f,
            },
            new
            {
                Id = Id + 1,
                When = noon.AddTicks(1),
                Share = 0.2f,
            },
        };
        Dataset data = Dataset.FromRecords(records).With("Boxed", new[] { Id, Id + 1 }).With("Zero", new[] { 0.0, -0.0 });
        data.Labels("Id").Should().Equal($"{Id}", $"{Id + 1}").And.Equal(data.Labels("Boxed"));
        Dataset.FromRecords(records.Select(one => new { Id = (decimal)one.Id })).Labels("Id").Should().Equal(data.Labels("Id"));
        BadInputTests.Refused("name", "*cannot be labels*", () =>
            data.With("Pair", records.Select(one => (1, one.When))).Labels("Pair")
        );
        data.Labels("When").Should().OnlyHaveUniqueItems();
        data.Labels("Share").Should().Equal("0.1", "0.2");
        data.Labels("Zero").Should().Equal("0", "0");
    }

    [Fact]
    public void ADatasetKeepsItsOwnCopy()
    {
        double[] values = [1, 2];
        Dataset data = Dataset.FromColumns().With("x", values);
        values[0] = data.Numbers("x")[1] = 9;
        data.With("x", values).Numbers("x").Should().Equal(9, 2);
        data.Numbers("x").Should().Equal(1, 2);
    }

    [Fact]
    public void BadColumnsAreRefusedByName()
    {
        int[] two = [1, 2];
        BadInputTests.Refused("columns", "*\"b\" has 1 value, but \"a\" has 2*", () =>
            Dataset.FromColumns(("a", two), ("b", two[..1]))
        );
        BadInputTests.Refused("values", "*\"b\" has more values*", () =>
            Dataset.FromColumns(("a", two)).With("b", Enumerable.Range(0, int.MaxValue))
        );
        BadInputTests.Refused("columns", "*two columns called \"a\"*", () => Dataset.FromColumns(("a", two), ("a", two)));
        BadInputTests.Refused("columns", "*name is blank*", () => Dataset.FromColumns((null, two)));
        BadInputTests.Refused("columns", "*\"a\" is one string*", () => Dataset.FromColumns(("a", "xy")));
        BadInputTests.Refused("name", "*\"a\" holds a Int32 at row 0 and a String at row 2*", () =>
            Dataset.FromColumns(("a", new object[] { 1, null, "NA" })).Numbers("a")
        );
        BadInputTests.Refused("records", "records is null at row 1*", () => Dataset.FromRecords([Visits[0], null]));
        BadInputTests.Refused("records", "*own members are not the columns*", () => Dataset.FromRecords([two]));
        BadInputTests.Refused("records", "*no public properties*", () => Dataset.FromRecords(two));
        BadInputTests.Refused("columns", "*\"age\"*nearest is \"Age\"*", () => Dataset.FromRecords(Visits).WithoutMissing("age"));
    }

    [Fact]
    public void ParseMergesNoIdentifiersThatCameAsNumbersAmongText()
    {
        var data = Dataset.FromColumns(("id", new object[] { "1", 1L << 53, (1L << 53) + 1 }));

        BadInputTests.Refused("name", "*cannot be labels*", () => data.Parse(culture: null).Labels("id"));
    }

    [Fact]
    public void AReaderKeepsAHugeDoubleAmongWholeNumbers()
    {
        using var table = new DataTable { Columns = { { "x", typeof(object) } } };
        foreach (object value in new object[] { 1L, 1e30, 1L << 60 })
            table.Rows.Add(value);
        using DataTableReader reader = table.CreateDataReader();

        Dataset.FromDataReader(reader).Numbers("x").Should().Equal(1, 1e30, 1L << 60);
    }

    private sealed record Visit(double Y, int? Age, Dose Dose, bool Male, string Patient);

    /// <summary>A struct with a field, and with members that are no columns.</summary>
    private record struct Cell(double Y, float Age, Dose Dose)
    {
        public bool Male;

        public readonly ReadOnlySpan<char> Text => $"{Y}";

        public readonly double this[int index] => index;
    }
}
