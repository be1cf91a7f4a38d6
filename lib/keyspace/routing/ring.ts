/** Above any count of servers, and small enough that a point and its server fit in one double. */
const SERVERS = 2 ** 16;

/** The points of a consistent hash, each of which belongs to a server. */
export class Ring {
  private readonly points: Uint32Array;
  private readonly servers: Uint16Array;

  constructor(pointsByServer: number[][]) {
    const marks = pointsByServer.flatMap((points, server) => points.map((point) => point * SERVERS + server));
    const sorted = new Float64Array(marks).sort();
    this.points = new Uint32Array(sorted.map((mark) => Math.floor(mark / SERVERS)));
    this.servers = new Uint16Array(sorted.map((mark) => mark % SERVERS));
  }

  private pointsBelow(hash: number): number {
    const { points } = this;
    let low = 0;
    let high = points.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((points[middle] as number) < hash) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  atOrAfter(hash: number): number {
    return this.servers[this.pointsBelow(hash) % this.points.length] as number;
  }

  atOrBefore(hash: number): number {
    return this.servers[(this.pointsBelow(hash + 1) || this.points.length) - 1] as number;
  }
}
