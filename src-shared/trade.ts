import { z } from 'zod';
import { parseInstant } from './dates';
import * as field from './fields';
import { loanInconsistency } from './loan-terms';
import { problemAt, type Problem, type Result } from './problem';
import { validate } from './validate';

const common = {
  id: field.text,
  currency: field.currency,
  quantity: field.amount,
  book: field.text.optional(),
  counterparty: field.text.optional(),
  premium: field.amount.optional(),
};
const term = {
  start: field.date,
  maturity: field.date,
  rate: field.rate,
  day_count: field.dayCount.optional(),
};
const roll = z.enum(['month-end']).optional();
const periodic = { ...term, frequency: field.frequency, roll };
const callOrPut = z.enum(['call', 'put']);
const payerOrReceiver = z.enum(['payer', 'receiver']);
const onBond = { side: callOrPut, expiry: field.date, maturity: field.date, strike: field.amount };
const counter = field.currency.optional();

export interface TradeMeta {
  label: string;
  /** One sentence: what a unit of quantity pays. */
  help: string;
  /** Whether `currency` may be USD. */
  dollars?: true;
}
const metas = z.registry<TradeMeta>();

function define<Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape, meta: TradeMeta) {
  const schema = z.strictObject({ type: z.literal(type), ...common, ...shape });
  metas.add(schema, meta);
  return schema;
}

/** Every trade type. Forms, import and export are derived from this list. */
export const tradeSchema = z.discriminatedUnion('type', [
  define(
    'loan',
    {
      ...periodic,
      maturity: field.date.optional(),
      rate_type: z.enum(['fixed', 'floating']).optional(),
      amortisation: z.enum(['bullet', 'linear', 'annuity']).optional(),
      spread: z.number().min(-1).max(1).optional(),
      prepay_from: field.date.optional(),
      prepay_fee: z.number().min(0).max(1).optional(),
      recall_from: field.date.optional(),
      notice_days: z.int().min(0).max(3650).optional(),
      collateral: field.currency.optional(),
      collateral_quantity: field.positive.optional(),
      margin_call_ltv: field.amount.optional(),
      liquidation_ltv: field.amount.optional(),
    },
    {
      label: 'Loan',
      help: 'A loan or deposit: interest and repayments, less the outlay if that is still to come. Positive when we lend.',
      dollars: true,
    },
  ),
  define('cash', {}, { label: 'Cash', help: 'One unit of the currency, now.', dollars: true }),
  define(
    'zero',
    { maturity: field.date },
    { label: 'Zero bond', help: 'One unit at maturity.', dollars: true },
  ),
  define('bond', periodic, {
    label: 'Bond',
    help: 'Fixed coupons and the principal. The initial outlay is not included.',
    dollars: true,
  }),
  define('floater', periodic, {
    label: 'Floating note',
    help: 'Floating coupons plus the rate as a spread, and the principal.',
    dollars: true,
  }),
  define(
    'fra',
    { side: payerOrReceiver, ...term },
    {
      label: 'Forward rate agreement',
      help: 'A one-period swap. The payer pays the fixed rate.',
      dollars: true,
    },
  ),
  define(
    'swap',
    { side: payerOrReceiver, ...periodic },
    {
      label: 'Swap',
      help: 'Fixed against floating on one schedule. The payer pays the fixed rate.',
      dollars: true,
    },
  ),
  define('cap', periodic, {
    label: 'Cap',
    help: 'Pays the floating rate above the given rate, in every period including the first.',
  }),
  define('floor', periodic, {
    label: 'Floor',
    help: 'Pays the shortfall of the floating rate below the given rate, in every period including the first.',
  }),
  define(
    'bond-option',
    {
      ...onBond,
      rate: field.rate.optional(),
      frequency: field.frequency.optional(),
      day_count: term.day_count,
      roll,
    },
    {
      label: 'Bond option',
      help: 'European, on a zero bond or, with a rate and frequency, on a coupon bond that starts at expiry.',
    },
  ),
  define('digital', onBond, {
    label: 'Digital',
    help: 'One unit at expiry if the zero bond is above (call) or below (put) the strike.',
  }),
  define(
    'swaption',
    {
      side: payerOrReceiver,
      expiry: field.date,
      maturity: field.date,
      rate: field.rate,
      frequency: field.frequency,
      day_count: term.day_count,
      roll,
      exercise: z.enum(['european', 'bermudan']).optional(),
    },
    {
      label: 'Swaption',
      help: 'Into a swap that starts at expiry. A Bermudan may also be exercised as each later period starts.',
    },
  ),
  define(
    'forward',
    { counter, maturity: field.date, strike: field.amount.min(0) },
    {
      label: 'Forward',
      help: 'Receive one coin at maturity, and pay the strike in the counter currency.',
    },
  ),
  define(
    'inverse-future',
    { maturity: field.date.optional(), strike: field.positive },
    {
      label: 'Inverse future',
      help: 'Per dollar of face, 1/strike − 1/price coins. The strike is the entry price; no maturity means a perpetual.',
    },
  ),
  define(
    'linear-perpetual',
    { counter, strike: field.positive },
    {
      label: 'Linear perpetual',
      help: 'Per coin, the price less the strike, in the counter currency. The strike is the entry price. A dated linear future is a forward.',
    },
  ),
  define(
    'option',
    {
      counter,
      side: callOrPut,
      expiry: field.date,
      strike: field.positive,
      settlement: z.enum(['counter', 'coin']).optional(),
    },
    {
      label: 'Option',
      help: 'European, on one coin. Settlement in coin, as on Deribit, has the same value and adds a premium-adjusted delta.',
    },
  ),
]);

export type Trade = z.infer<typeof tradeSchema>;
export type TradeType = Trade['type'];
export type TradeOf<Type extends TradeType> = Extract<Trade, { type: Type }>;

/** The portfolio's columns, in the order that they are written. */
export const TRADE_COLUMNS = {
  id: 'text',
  type: 'choice',
  currency: 'currency',
  counter: 'currency',
  quantity: 'number',
  side: 'choice',
  start: 'date',
  expiry: 'date',
  maturity: 'date',
  rate: 'rate',
  strike: 'number',
  frequency: 'choice',
  day_count: 'choice',
  book: 'text',
  settlement: 'choice',
  counterparty: 'text',
  premium: 'number',
  roll: 'choice',
  exercise: 'choice',
  rate_type: 'choice',
  amortisation: 'choice',
  spread: 'rate',
  prepay_from: 'date',
  prepay_fee: 'rate',
  recall_from: 'date',
  notice_days: 'number',
  collateral: 'currency',
  collateral_quantity: 'number',
  margin_call_ltv: 'ratio',
  liquidation_ltv: 'ratio',
} as const;
export type TradeColumn = keyof typeof TRADE_COLUMNS;

/** Any trade, seen as a row of the portfolio table. */
export type TradeFields = {
  [Column in TradeColumn]?: (typeof TRADE_COLUMNS)[Column] extends 'number' | 'rate' | 'ratio'
    ? number
    : string;
};

export interface TradeField {
  name: TradeColumn;
  required: boolean;
  choices?: readonly string[];
}

export interface TradeTypeInfo extends TradeMeta {
  type: TradeType;
  /** Every field but `type`, in column order. */
  fields: TradeField[];
}

function describeType(schema: (typeof tradeSchema.options)[number]): TradeTypeInfo {
  const shape: Partial<Record<TradeColumn, z.ZodType>> = schema.shape;
  const fields = (Object.keys(TRADE_COLUMNS) as TradeColumn[]).flatMap((name): TradeField[] => {
    const declared = shape[name];
    if (!declared || name === 'type') return [];
    const inner = declared instanceof z.ZodOptional ? declared.unwrap() : declared;
    const choices = inner instanceof z.ZodEnum ? inner.options.map(String) : undefined;
    return [{ name, required: inner === declared, ...(choices && { choices }) }];
  });
  return { type: schema.shape.type.value, ...(metas.get(schema) as TradeMeta), fields };
}

export const TRADE_TYPES = Object.fromEntries(
  tradeSchema.options.map((schema) => [schema.shape.type.value, describeType(schema)]),
) as Record<TradeType, TradeTypeInfo>;

const SHAPES = new Map<TradeType, Partial<Record<TradeColumn, z.ZodType>>>(
  tradeSchema.options.map(({ shape }) => [shape.type.value, shape]),
);

export function fitsField(type: TradeType, name: TradeColumn, value: unknown): boolean {
  return SHAPES.get(type)?.[name]?.safeParse(value).success ?? false;
}

/** The currency of a trade's `pv`: the counter for types that have one. */
export function valuationCurrency(trade: Trade): string {
  return trade.type === 'forward' || trade.type === 'option' || trade.type === 'linear-perpetual'
    ? (trade.counter ?? field.USD)
    : trade.currency;
}

/** Plain dates sort as their text does, which spares a large book the parsing. */
function isAfter(later: string, earlier: string): boolean {
  return later.length === 10 && earlier.length === 10
    ? later > earlier
    : parseInstant(later) > parseInstant(earlier);
}

/** The first of a trade's fields, each valid by itself, that contradicts another. */
export function inconsistency(trade: Trade): Problem | undefined {
  const { start, expiry, maturity, counter, rate, frequency }: TradeFields = trade;
  const first = start ?? expiry;
  if (first !== undefined && maturity !== undefined && !isAfter(maturity, first)) {
    const name = start === undefined ? 'expiry' : 'start';
    return problemAt(['maturity'], `${maturity} is not after the ${name}, ${first}. Put the dates in order.`);
  }
  if (trade.currency === field.USD && !TRADE_TYPES[trade.type].dollars) {
    return problemAt(['currency'], `the type ${trade.type} needs a coin, not USD.`);
  }
  if (counter === trade.currency) {
    return problemAt(
      ['counter'],
      `${counter} is also the currency. Name another, or leave it empty for USD.`,
    );
  }
  if (trade.type === 'bond-option' && rate && frequency === undefined) {
    return problemAt(['frequency'], 'is missing. An option on a coupon bond needs one.');
  }
  return trade.type === 'loan' ? loanInconsistency(trade) : undefined;
}

/** Compiling the schema pays for itself after about this many trades. */
const COMPILE_AFTER = 1000;
let schemaInUse = tradeSchema;
let parsed = 0;

export function parseTrade(value: unknown): Result<Trade> {
  if (++parsed === COMPILE_AFTER && !z.config().jitless) schemaInUse = z.compile(tradeSchema);
  const result = validate(schemaInUse, value);
  const problem = result.ok ? inconsistency(result.value) : undefined;
  return problem ? { ok: false, problems: [problem] } : result;
}
