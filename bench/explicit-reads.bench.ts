// Sequential Get_Attribute_Single against one responder, by three clients in turns, each in its own process.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { median, verdict } from './support/figures';
import { readInTurns, READS, type ClientName } from './support/read-clients';
import { answerBlocking, respond, type ResponderName } from './support/responders';

const ROUNDS = 201;

type Round = Record<ClientName, number>;

interface Part {
  /** Tells it to go on, and gives the next line that it prints. */
  next(): Promise<string>;
  end(): Promise<unknown>;
}

/** Runs this program again, in a role. */
function start(role: 'respond' | 'read', name: ResponderName | ClientName): Part {
  const child = spawn(process.execPath, [process.argv[1] ?? '', role, name], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    async next() {
      child.stdin.write('.');
      const line = await lines.next();
      if (line.done) throw new Error(`"${role} ${name}" ended early.`);
      return line.value;
    },
    end() {
      child.stdin.end();
      return ended;
    },
  };
}

async function measure(name: ResponderName): Promise<Round[]> {
  const responder = start('respond', name);
  await responder.next();
  const [ours, st, bare] = [start('read', 'ours'), start('read', 'st'), start('read', 'bare')];
  const rounds: Round[] = [];
  while (rounds.length < ROUNDS)
    rounds.push({
      ours: Number(await ours.next()),
      st: Number(await st.next()),
      bare: Number(await bare.next()),
    });
  for (const part of [ours, st, bare, responder]) await part.end();
  const rate = (client: ClientName): string => median(rounds.map((round) => round[client])).toFixed(0);
  console.log(
    `Reads a second, ${name} responder: ours ${rate('ours')}, st-ethernet-ip ${rate('st')}, bare socket ${rate('bare')}`,
  );
  return rounds;
}

const oursTo = (other: ClientName, rounds: Round[]): number =>
  median(rounds.map((round) => round.ours / round[other]));

async function compare(): Promise<void> {
  // Unpinned, the figures vary threefold with where the system puts the processes.
  const pinned = spawnSync('taskset', ['-apc', '0', String(process.pid)]).status === 0;
  console.log(`Medians of ${ROUNDS} rounds of ${READS} reads, ${pinned ? 'on one core' : 'not pinned'}`);
  if (process.platform === 'win32') {
    console.log('The minimal responder is left out: Windows takes no socket as standard input.');
  } else {
    const rounds = await measure('minimal');
    verdict('Ours to st-ethernet-ip', oursTo('st', rounds), { atLeast: 1.7 });
    verdict('Ours to a bare socket', oursTo('bare', rounds), { atLeast: 0.8 });
  }
  const rounds = await measure('stream');
  console.log(
    `Ours to st-ethernet-ip: ${oursTo('st', rounds).toFixed(2)}, to a bare socket: ${oursTo('bare', rounds).toFixed(2)}`,
  );
}

const [role, name] = process.argv.slice(2);
if (role === 'answer') answerBlocking();
else if (role === 'respond') respond(name as ResponderName);
else if (role === 'read') await readInTurns(name as ClientName);
else await compare();
