var book = new Book { Title = "Atlas", Pages = 120 };
Console.WriteLine($"{book.Title} {book.Pages}");

class Book
{
    public required string Title { get; init; }
    public int Pages { get; set; }
}
