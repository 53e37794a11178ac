static void Show<T>(IEnumerable<T> items) => Console.WriteLine(string.Join(" ", items));
static void Try(Action action)
{
    try { action(); Console.WriteLine("no exception"); }
    catch (Exception e) { Console.WriteLine(e.GetType().Name + ": " + e.Message); }
}

var stack = new Stack<int>(new[] { 1, 2, 3 });
stack.Push(4); Console.WriteLine($"{stack.Pop()} {stack.Peek()} {stack.Count} {stack.Contains(1)}");
Show(stack); Show(stack.ToArray()); Show(new Stack<int>(stack));
Try(() => { foreach (int x in stack) stack.Pop(); });
while (stack.TryPop(out int top)) Console.Write(top);
Try(() => stack.Peek());
var queue = new Queue<string>("a b c d e".Split());
for (int i = 0; i < 13; i++) queue.Enqueue(queue.Dequeue() + i);
Show(queue); Console.WriteLine($"{queue.Peek()} {queue.Count} {queue.Contains("a")} {queue.Last()}");
Try(() => { foreach (var x in queue) queue.Enqueue(x); });
queue.Clear(); Console.WriteLine(queue.TryDequeue(out var none) + " " + (none == null));
Try(() => queue.Dequeue());

var chain = new LinkedList<int>(new[] { 1, 2, 3 });
chain.AddFirst(0); var last = chain.AddLast(9); chain.AddBefore(last, 8); chain.AddAfter(chain.Find(1), 2); Show(chain);
chain.Remove(chain.FindLast(2)); chain.Remove(8); chain.RemoveFirst(); chain.First.Value = 7; Show(chain);
for (var node = chain.Last; node != null; node = node.Previous) Console.Write(node.Value);
chain.RemoveLast(); Console.WriteLine($" {chain.Count} {last.List == null} {chain.First == chain.Find(7)}");
Try(() => chain.Remove(last));
Try(() => chain.AddLast(chain.First));
chain.Clear();
Try(() => chain.RemoveFirst());

var tasks = new PriorityQueue<int, int>();
for (int i = 0; i < 40; i++) tasks.Enqueue(i, i * 7 % 4);
Console.WriteLine(tasks.Peek() + " " + tasks.EnqueueDequeue(99, 2));
while (tasks.TryDequeue(out int task, out int priority)) Console.Write($"{task}:{priority} ");
Try(() => tasks.Dequeue());
