// Reproduces the tables and the figure of Tsao and Wu (2013).
// Arguments, both optional: the folder for the pictures, and the most threads to use.
using System.Globalization;
using EmpiricalLikelihood.Samples;

int? threads = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : null;
int wrong = CoverageTables.Print(threads) + SizeTables.PrintLengths(threads) + SizeTables.PrintFactors();
Figures.Save(args.Length > 0 ? args[0] : Path.Combine("artifacts", "paper"));

Console.WriteLine(wrong == 0 ? "All five tables agree." : $"{wrong} cells disagree; each is marked with !.");
return wrong == 0 ? 0 : 1;
